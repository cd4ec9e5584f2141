import { api } from "../../lib/api";
import { perWorkspace } from "../../lib/app.svelte";
import type { Examined, Picked } from "../../lib/bindings";
import { Query } from "../../lib/query.svelte";
import { Task } from "../../lib/task.svelte";
import { parseSigners } from "./signers";

export class VerifyFlow {
  file = $state.raw<Picked | null>(null);
  /** The file that a token stamps, or the earlier bundle that this one should extend. */
  data = $state.raw<Picked | null>(null);
  /** Fingerprints or keys, as typed. */
  signers = $state("");
  /** The user has asked for this evidence's blocks to be looked up. */
  online = $state(false);
  readonly picking = new Task();
  readonly examined = new Query<Examined>();

  choose(purpose: "evidence" | "folder" | "data" | "earlier_bundle"): Promise<void> {
    return this.picking.run(async () => {
      const file = await api.pick(purpose);
      if (file) this.#open(file, purpose === "data" || purpose === "earlier_bundle");
    });
  }

  /** A dropped file is the stamped one if a token is waiting for that, and otherwise new evidence. */
  take(file: Picked): void {
    const { value, problem } = this.examined;
    this.#open(file, value?.kind === "stamp" && !problem && !/\.(ts[rt]|ots)$/i.test(file.name));
  }

  examine = (): void => {
    const { file, data, online } = this;
    const signers = parseSigners(this.signers);
    if (file) void this.examined.load(() => api.examine(file.id, data?.id ?? null, signers, online));
  };

  forgetData = (): void => {
    this.data = null;
    this.examine();
  };

  lookUp = (): void => {
    this.online = true;
    this.examine();
  };

  #open(file: Picked, asData: boolean): void {
    this.data = asData ? file : null;
    if (!asData) {
      this.file = file;
      this.signers = "";
      this.online = false;
      this.examined.clear();
    }
    this.examine();
  }
}

export const verifyFlow = perWorkspace(() => new VerifyFlow());
