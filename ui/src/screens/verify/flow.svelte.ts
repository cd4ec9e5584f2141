import { api } from "../../lib/api";
import { perWorkspace } from "../../lib/app.svelte";
import type { Examined, Picked, Question } from "../../lib/bindings";
import { nav } from "../../lib/nav.svelte";
import { Query } from "../../lib/query.svelte";
import { Task } from "../../lib/task.svelte";
import { parseSigners } from "./signers";

export class VerifyFlow {
  file = $state.raw<Picked | null>(null);
  /** The file that a token stamps, an earlier bundle, or the keys of a ledger's signers. */
  data = $state.raw<Picked | null>(null);
  /** Fingerprints or keys, as typed. */
  signers = $state("");
  /** The user has asked for this evidence's blocks to be looked up. */
  online = $state(false);
  readonly picking = new Task();
  readonly examined = new Query<Examined>();

  /** What a second file would be, for the evidence in hand. */
  get wanted(): "data" | "earlier_bundle" | "signer_keys" | null {
    const examined = this.examined.value;
    if (examined?.kind === "ledger") return examined.report.signatures ? "signer_keys" : null;
    if (examined?.kind === "report") return examined.records === null ? "data" : "earlier_bundle";
    return examined?.kind === "stamp" ? "data" : null;
  }

  get question(): Question | null {
    const { file, data, online } = this;
    return file && { file: file.id, data: data?.id ?? null, signers: parseSigners(this.signers), online };
  }

  choose(purpose: "evidence" | "folder" | NonNullable<VerifyFlow["wanted"]>): Promise<void> {
    return this.picking.run(async () => {
      const file = await api.pick(purpose);
      if (file) this.#open(file, purpose !== "evidence" && purpose !== "folder");
    });
  }

  /** Goes to the Verify screen, with this as the evidence. */
  show(file: Picked): void {
    nav.go({ screen: "verify" });
    this.#open(file, false);
  }

  /** A dropped file is the stamped one if a token is waiting for that, and otherwise new evidence. */
  take(file: Picked): void {
    const { value, problem } = this.examined;
    this.#open(file, value?.kind === "stamp" && !problem && !/\.(ts[rt]|ots)$/i.test(file.name));
  }

  examine = (): void => {
    const { question } = this;
    if (question) void this.examined.load(() => api.examine(question));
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
