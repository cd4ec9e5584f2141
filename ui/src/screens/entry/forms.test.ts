import { expect, test } from "vitest";
import { changed, formFor } from "./forms";

test("changing the type loses nothing that was typed", () => {
  const typed = formFor("work_order", []).fields.map(({ name }) => ({ name, value: name === "Signed by" ? "Jo" : "" }));
  expect(formFor("flight_log", typed)).toEqual({
    fields: [
      { name: "Description", value: "" },
      { name: "Signed by", value: "Jo" },
    ],
    named: 1,
  });
});

test("a correction sends only the fields that were edited or added", () => {
  const field = (name, value) => ({ name, value });
  const now = [field("A", "x\ny"), field("B", ""), field("", ""), field("C", "new")];
  expect(changed(now, [field("A", "x\r\ny"), field("B", "old")])).toEqual([field("B", ""), field("C", "new")]);
});
