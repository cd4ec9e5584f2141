import { expect, test } from "vitest";
import { destination } from "./destination";

test.each([
  ["N12.ZIP", "home", true, "verify"],
  ["digicert.tsr", "chain", true, "verify"],
  ["zip.csv", "export", true, "import"],
  ["bundle.zip", "import", true, "import"],
  ["unpacked", "verify", true, "verify"],
  ["log.csv", "home", false, "verify"],
] as const)("%s dropped on %s (workspace: %s) goes to %s", (name, showing, hasWorkspace, screen) => {
  expect(destination(name, showing, hasWorkspace)).toBe(screen);
});
