import { api } from "../../../lib/api";
import { app, perWorkspace } from "../../../lib/app.svelte";
import type { ContractKind, EvmStatus, NetworkChoice } from "../../../lib/bindings";
import { Query } from "../../../lib/query.svelte";
import { Task } from "../../../lib/task.svelte";
import type { NetworkForm } from "../form";

export class EvmFlow {
  /** What is saved. Reading it contacts nobody, so it follows every change. */
  readonly saved = new Query<EvmStatus>();
  /** The node's last answer. It is asked on opening, after a step and on request, never because of a change. */
  readonly asked = new Query<EvmStatus>();
  /** Null while the form shows the saved network. */
  typed = $state.raw<NetworkForm | null>(null);
  kind = $state<ContractKind>("universal");
  address = $state("");
  readonly choosing = new Task();
  readonly creating = new Task();
  readonly deploying = new Task();
  readonly adopting = new Task();

  /** An answer about another network, as after a change from the command line, is not shown. */
  get quote() {
    const answer = this.asked.problem ? null : this.asked.value;
    return answer && answer.network?.chainId === this.saved.value?.network?.chainId ? answer.quote : null;
  }

  get problem() {
    return this.asked.problem ?? this.asked.value?.problem ?? null;
  }

  load = () => this.saved.load(() => api.evmStatus(false));

  ask = async (): Promise<void> => {
    await this.load();
    if (this.saved.value?.network) await this.asked.load(() => api.evmStatus(true));
  };

  chooseNetwork = (choice: NetworkChoice) =>
    this.#step(this.choosing, async () => {
      const sent = this.typed;
      await api.evmChooseNetwork(choice);
      this.asked.clear();
      await this.load();
      if (this.typed === sent) this.typed = null;
    });

  createWallet = () => this.#step(this.creating, api.evmCreateWallet);

  deploy = () => this.#step(this.deploying, () => api.evmDeploy(this.kind));

  useContract = () =>
    this.#step(this.adopting, async () => {
      await api.evmUseContract(this.address.trim());
      this.address = "";
    });

  #step(task: Task, work: () => Promise<unknown>): Promise<void> {
    for (const other of [this.deploying, this.adopting]) other.clear();
    return task.run(async () => {
      try {
        await work();
      } finally {
        // A step that failed may still have cost a fee.
        void this.ask();
        await app.refresh();
      }
    });
  }
}

export const evmFlow = perWorkspace(() => new EvmFlow());
