import { expect, test, vi } from "vitest";
import type { Problem, ProblemCode } from "./bindings";
import { recovery } from "./recovery";

const problem = (code: ProblemCode): Problem => ({ code, message: "What happened.", remedy: "What to do." });
const agree = () => vi.fn(async () => true);

/** A command that rejects with each of the codes in turn, and then succeeds. */
function failing(...codes: ProblemCode[]) {
  return vi.fn(async () => {
    const code = codes.shift();
    if (code) throw problem(code);
    return "done";
  });
}

test("a command is retried after each cure", async () => {
  const attempt = recovery({ passphrase_needed: agree(), older_history: agree() });
  await expect(attempt(failing("passphrase_needed", "older_history"))).resolves.toBe("done");
});

test("commands that fail together ask once, and a later one asks again", async () => {
  const cure = agree();
  const attempt = recovery({ passphrase_needed: cure });
  await Promise.all([attempt(failing("passphrase_needed")), attempt(failing("passphrase_needed"))]);
  expect(cure).toHaveBeenCalledTimes(1);
  await attempt(failing("passphrase_needed"));
  expect(cure).toHaveBeenCalledTimes(2);
});

test("declining cancels the command without a retry", async () => {
  const command = failing("passphrase_needed");
  await expect(recovery({ passphrase_needed: async () => false })(command)).rejects.toMatchObject({
    code: "cancelled",
  });
  expect(command).toHaveBeenCalledTimes(1);
});

test("a cure that did not help is not offered for ever", async () => {
  const attempt = recovery({ older_history: agree() });
  await expect(attempt(failing("older_history", "older_history"))).rejects.toEqual(problem("older_history"));
});

test("other problems pass through, and stray errors become problems", async () => {
  const attempt = recovery({ passphrase_needed: agree() });
  await expect(attempt(failing("busy"))).rejects.toEqual(problem("busy"));
  await expect(attempt(() => Promise.reject("no such command"))).rejects.toMatchObject({
    message: expect.stringContaining("no such command"),
    remedy: expect.any(String),
  });
});
