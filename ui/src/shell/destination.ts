import type { Route } from "../lib/nav.svelte";

/** The screen that takes a dropped file. With no workspace there is nothing to import into. */
export function destination(name: string, showing: Route["screen"], hasWorkspace: boolean): "import" | "verify" {
  if (!hasWorkspace) return "verify";
  if (showing === "import" || showing === "verify") return showing;
  return /\.(zip|tsr|tst|ots)$/i.test(name) ? "verify" : "import";
}
