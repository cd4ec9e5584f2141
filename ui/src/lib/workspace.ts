// Commands that change which workspace is open. Each has the new state on screen by the time it resolves.
import { api } from "./api";
import { app } from "./app.svelte";
import type { NewWorkspace } from "./bindings";

export const createWorkspace = (request: NewWorkspace) => api.createWorkspace(request).then(app.refresh);
export const openRecent = (folder: string) => api.openRecent(folder).then(app.refresh);
export const openSample = () => api.openSample().then(app.refresh);
export const closeWorkspace = () => api.closeWorkspace().then(app.refresh);

export async function chooseAndOpenWorkspace(): Promise<void> {
  const folder = await api.pick("folder");
  if (folder) await api.openWorkspace(folder.id).then(app.refresh);
}
