import type { Problem, Service } from "./bindings";

/** A question that code awaits and a dialog answers. */
export class Prompt<Subject> {
  /** What is being asked about, or null while the dialog is closed. */
  subject = $state.raw<Subject | null>(null);
  #waiting: ((agreed: boolean) => void)[] = [];

  ask = (subject: Subject): Promise<boolean> => {
    this.subject = subject;
    return new Promise((resolve) => this.#waiting.push(resolve));
  };

  answer(agreed: boolean): void {
    this.subject = null;
    for (const resolve of this.#waiting.splice(0)) resolve(agreed);
  }
}

export const prompts = {
  passphrase: new Prompt<Problem>(),
  olderHistory: new Prompt<Problem>(),
  clock: new Prompt<Problem>(),
  consent: new Prompt<Service[]>(),
};
