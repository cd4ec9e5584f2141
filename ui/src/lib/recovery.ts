import type { Problem, ProblemCode } from "./bindings";
import { toProblem } from "./problem";

/** Puts a problem right with the user's help. Resolves to false if they decline. */
export type Cure = (problem: Problem) => Promise<boolean>;

/**
 * Makes a wrapper that retries a command once its problem is cured. Commands that meet the same problem together
 * share one cure, so the user is asked once. A declined cure rejects as "cancelled".
 */
export function recovery(cures: Partial<Record<ProblemCode, Cure>>) {
  const underWay = new Map<ProblemCode, Promise<boolean>>();

  function share(cure: Cure, problem: Problem): Promise<boolean> {
    const cured = underWay.get(problem.code) ?? cure(problem).finally(() => underWay.delete(problem.code));
    underWay.set(problem.code, cured);
    return cured;
  }

  return async function attempt<T>(command: () => Promise<T>, tried: ProblemCode[] = []): Promise<T> {
    try {
      return await command();
    } catch (error) {
      const problem = toProblem(error);
      const cure = cures[problem.code];
      if (!cure || tried.includes(problem.code)) throw problem;
      if (!(await share(cure, problem))) throw { ...problem, code: "cancelled" } satisfies Problem;
      return attempt(command, [...tried, problem.code]);
    }
  };
}
