import { untrack } from "svelte";
import { api } from "./api";
import type { AppState, Progress } from "./bindings";
import { Query } from "./query.svelte";

class App {
  readonly query = new Query<AppState>();
  /** Rises whenever what is on screen may be out of date. */
  revision = $state(0);
  progress = $state.raw<Progress | null>(null);
  dragging = $state(false);

  /** Screens are mounted only once the state has loaded. */
  get state(): AppState {
    if (!this.query.value) throw new Error("The app state has not loaded.");
    return this.query.value;
  }

  get workspace() {
    return this.query.value?.workspace ?? null;
  }

  readonly #workspaceKey = $derived(this.workspace ? `${this.workspace.id} ${this.workspace.folder}` : "");
  /** A new value each time a workspace opens or closes, even one that was open before. */
  readonly visit = $derived(Symbol(this.#workspaceKey));

  /** The state comes first, so that the screens of a closed workspace are gone before they ask for more. */
  refresh = async (): Promise<void> => {
    await this.query.load(api.appState);
    this.revision += 1;
  };
}

export const app = new App();

/** A query that follows the backend's changes for as long as the calling component lives. */
export function live<T>(fetch: () => Promise<T>): Query<T> {
  const query = new Query<T>();
  $effect(() => {
    void app.revision;
    untrack(() => query.load(fetch));
  });
  return query;
}

/** State that outlives its screen, so that work goes on while the user looks elsewhere, but not its workspace. */
export function perWorkspace<T>(create: () => T): () => T {
  let held: { visit: symbol; value: T } | undefined;
  return () => {
    if (held?.visit !== app.visit) held = { visit: app.visit, value: create() };
    return held.value;
  };
}
