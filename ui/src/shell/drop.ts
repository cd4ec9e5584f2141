import { app } from "../lib/app.svelte";
import type { Picked } from "../lib/bindings";
import { nav } from "../lib/nav.svelte";
import { importFlow } from "../screens/import/flow.svelte";
import { verifyFlow } from "../screens/verify/flow.svelte";
import { destination } from "./destination";

export function acceptDrop(file: Picked): void {
  app.dragging = false;
  const screen = destination(file.name, nav.route.screen, app.workspace !== null);
  if (nav.route.screen !== screen) nav.go({ screen });
  (screen === "import" ? importFlow() : verifyFlow()).take(file);
}
