// What the menus and their shortcuts do.
import { api } from "../lib/api";
import { app } from "../lib/app.svelte";
import type { Order, Problem } from "../lib/bindings";
import { nav } from "../lib/nav.svelte";
import { toProblem } from "../lib/problem";
import { chooseAndOpenWorkspace, closeWorkspace } from "../lib/workspace";
import { fleetFlow } from "../screens/fleet/flow.svelte";
import { keysOf } from "./keys";

class Overlays {
  showing = $state<"search" | "shortcuts" | null>(null);
  problem = $state.raw<Problem | null>(null);
}

export const overlays = new Overlays();

const ACTIONS: Record<Order, () => unknown> = {
  open: chooseAndOpenWorkspace,
  close: closeWorkspace,
  import: () => nav.go({ screen: "import" }),
  export: () => nav.go({ screen: "export" }),
  verify: () => nav.go({ screen: "verify" }),
  timestamp() {
    nav.go({ screen: "home" });
    return fleetFlow().anchor();
  },
  quit: api.quit,
  search: () => (overlays.showing = "search"),
  back: () => nav.back(),
  fleet: () => nav.go({ screen: "home" }),
  anchors: () => nav.go({ screen: "anchors" }),
  activity: () => nav.go({ screen: "activity" }),
  settings: () => nav.go({ screen: "settings" }),
  shortcuts: () => (overlays.showing = "shortcuts"),
};

/** A dialog keeps its screen, so that what was typed in it is not lost to a stray key. */
export async function carryOut(order: Order): Promise<void> {
  const needsWorkspace = app.state.shortcuts.find((shortcut) => shortcut.order === order)?.needsWorkspace;
  if ((needsWorkspace && !app.workspace) || (order !== "quit" && document.querySelector("[role=dialog]"))) return;
  try {
    await ACTIONS[order]();
  } catch (error) {
    overlays.problem = toProblem(error);
  }
}

/** For the keys that reach the page without passing the native menu. */
export function onShortcut(event: KeyboardEvent): void {
  const shortcut = app.query.value?.shortcuts.find(({ keys }) => keys === keysOf(event));
  if (!shortcut) return;
  event.preventDefault();
  void carryOut(shortcut.order);
}
