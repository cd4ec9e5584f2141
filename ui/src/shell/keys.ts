type Press = Pick<KeyboardEvent, "key" | "ctrlKey" | "metaKey" | "shiftKey" | "altKey">;

/** A key press as the menus write it, such as `Ctrl+Shift+E`. Command counts as Ctrl. */
export function keysOf({ key, ctrlKey, metaKey, shiftKey, altKey }: Press): string {
  const held = [(ctrlKey || metaKey) && "Ctrl", altKey && "Alt", shiftKey && "Shift"];
  return [...held, key.toUpperCase()].filter(Boolean).join("+");
}

export const shownKeys = (keys: string): string =>
  navigator.userAgent.includes("Macintosh") ? keys.replace("Ctrl+", "⌘") : keys;
