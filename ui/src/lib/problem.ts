import type { Problem } from "./bindings";

/** Commands reject with a Problem. Anything else is a fault of ours, and is put in the same shape. */
export function toProblem(error: unknown): Problem {
  if (typeof error === "object" && error !== null && "code" in error && "message" in error && "remedy" in error) {
    return error as Problem;
  }
  return {
    code: "storage",
    message: `Something unexpected happened: ${error instanceof Error ? error.message : String(error)}`,
    remedy: "Try again. If it happens again, restart Tailproof and report this message.",
  };
}
