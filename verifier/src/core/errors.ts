/** Some bytes are not what the format asks for. The message is a clause, with no full stop. */
export class Malformed extends Error {}

/** No verdict can be given at all. The message is a sentence. */
export class Refusal extends Error {
  constructor(
    message: string,
    readonly remedy: string,
  ) {
    super(message);
  }
}

/** Returns a `Malformed` in place of throwing it. Any other error is a bug, and must not pass for bad evidence. */
export function attempt<T>(read: () => T): T | Malformed {
  try {
    return read();
  } catch (error) {
    if (error instanceof Malformed) return error;
    throw error;
  }
}

export function orNothing<T>(read: () => T): T | undefined {
  const result = attempt(read);
  return result instanceof Malformed ? undefined : result;
}

export function orRefuse<T>(read: () => T, lead: string, remedy: string): T {
  const result = attempt(read);
  if (result instanceof Malformed) throw new Refusal(`${lead}: ${result.message}.`, remedy);
  return result;
}

export const messageOf = (error: unknown) => (error instanceof Error ? error.message : String(error));
