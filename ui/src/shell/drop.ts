import { app } from "../lib/app.svelte";
import type { Picked } from "../lib/bindings";
import { offerDrop } from "../lib/drops";
import { nav } from "../lib/nav.svelte";
import { importFlow } from "../screens/import/flow.svelte";
import { verifyFlow } from "../screens/verify/flow.svelte";
import { destination } from "./destination";

export function acceptDrop(files: Picked[]): void {
  app.dragging = false;
  const [first] = files;
  if (!first || offerDrop(files)) return;
  const screen = destination(first.name, nav.route.screen, app.workspace !== null);
  if (nav.route.screen !== screen) nav.go({ screen });
  if (screen === "import") importFlow().take(files);
  else verifyFlow().take(first);
}
