import { api } from "./api";
import { app } from "./app.svelte";
import type { Selection } from "./bindings";
import { prompts } from "./prompts.svelte";

/** Runs work that contacts outside services, first getting the user's consent if they have not given it. Null if they decline. */
async function withConsent<T>(work: () => Promise<T>): Promise<T | null> {
  try {
    if (!app.workspace?.anchoringAllowed) {
      if (!(await prompts.consent.ask(app.state.services))) return null;
      await api.allowAnchoring();
    }
    return await work();
  } finally {
    await app.refresh();
  }
}

export const timestampNow = () => withConsent(api.anchorNow);
export const reanchor = (selection: Selection) => withConsent(() => api.reanchor(selection));

/** Polls every waiting anchor once. True when done, which tells it apart from declined consent. */
export const upgradeNow = () => withConsent(() => api.upgradeNow().then(() => true));
