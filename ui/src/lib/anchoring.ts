import { api } from "./api";
import { app } from "./app.svelte";
import type { AnchorRun } from "./bindings";
import { prompts } from "./prompts.svelte";

/** Asks for a timestamp, first getting the user's consent if they have not given it. Null if they decline. */
export async function timestampNow(): Promise<AnchorRun | null> {
  try {
    if (!app.workspace?.anchoringAllowed) {
      if (!(await prompts.consent.ask(app.state.authorities))) return null;
      await api.allowAnchoring();
    }
    return await api.anchorNow();
  } finally {
    await app.refresh();
  }
}
