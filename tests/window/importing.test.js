import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { Desk, testFile } from "./desk.js";
import { eventually, Window } from "./window.js";

async function begin(t) {
  const desk = await Desk.open(t, { keyring: true });
  assert.equal(desk.tailproof("init", "--operator", "Example Air").code, 0);
  const window = await Window.open(desk);
  await window.see("screen-fleet");
  return { desk, window };
}

const HEADER = "WO No,Tail,Date,Description,Signed by,Status\n";
const FIRST = `Work orders\n${HEADER}W-1,N457AZ,2026-01-05,Replaced left main tire,Jo,Open\nW-2,N457AZ,2026-01-06,Oil,Jo,Open\n`;
const SECOND = `${HEADER}W-1,N457AZ,2026-01-05,Replaced right main tire,Jo,Closed\nW-2,N457AZ,2026-01-06,Oil,Jo,Closed
W-3,N475AZ,2026-01-07,Wash,,Open\nW-4,N457AZ,########,Paint,Jo,Open\nTotal: 4 rows\n`;

test("dropped exports are mapped, compared, mended and sealed", async (t) => {
  const { desk, window } = await begin(t);
  await window.drop(desk.write("January.csv", FIRST), testFile("log.xlsx"));
  await window.see("import-advice", "Choose the record type");
  await window.click("suggestion-type");
  await window.see("screen-import", "A guess.");
  await window.click("import-seal");
  await window.see("import-result[data-added='2']");

  await window.click("import-again");
  await window.see("import-preview", "Müller");
  await window.inspect("import-workbook");
  await window.click("import-table option[value='#3']");
  await window.see("import-preview", "N303TP");
  await window.click("import-discard");

  await window.drop(desk.write("February.csv", SECOND));
  await window.see("stat-changed", "2");
  await window.click("import-more");
  await window.click("import-changeable[value=Status]");
  await window.see("stat-duplicate", "1");
  await window.inspect("import-again");
  await window.click("suggestion-same");
  await window.see("suggestion-apart");
  assert.match(
    await window.see("import-changes", "Replaced right"),
    /Replaced left main tire\s*Replaced right main tire/,
  );
  await window.see("import-notes", "no signature");
  await window.see("import-skipped", "Total: 4 rows");
  await window.choose("save-rejected", "Save the rejected rows", desk.path("mend.csv"));
  await window.see("import-rejected", "Saved as");
  await window.inspect("import-again-below");
  await window.click("import-seal");
  await window.see("import-result[data-added='2']");

  await window.drop(
    desk.write("mend.csv", readFileSync(desk.path("mend.csv"), "utf8").replace(',"########"', ",2026-01-08")),
  );
  await window.see("stat-new", "1");
  await window.click("import-seal");
  await window.click("open-chain");
  await window.click("timeline-row[data-seq='3']");
  await window.see("record-correction", "had changed in February.csv");
  await window.inspect("record-correction");
  await window.click("show-source");
  await window.see("source-row[aria-current=true]", "Replaced right main tire");
  await window.inspect("record-source");
  assert.deepEqual(
    desk.tailproof("status").chains.map(({ name, records }) => [name, records]),
    [["N457AZ", 5]],
  );
});

test("documents are sealed, shown and recognised, and records are changed by hand", async (t) => {
  const { desk, window } = await begin(t);
  const scan = desk.write("scans/N101TP/2026-01-05 annual.pdf", readFileSync(testFile("scan.pdf")));
  await window.click("nav-import");
  await window.choose("import-choose", "Choose a file of records", scan);
  await window.see("import-preview", "Company");
  await window.drop(desk.path("scans"));
  await window.see("import-preview", "N101TP");
  await window.click("import-type option[value=inspection]");
  await window.inspect("import-documents");
  await window.click("import-seal");
  await window.click("open-chain");
  await window.click("timeline-row[data-seq='1']");
  await window.see("pdf-page[data-page='1']");
  const inked = await window.browser.execute(() => {
    const canvas = globalThis.document.querySelector("canvas");
    return (
      canvas
        .getContext("2d")
        .getImageData(0, 0, canvas.width, canvas.height)
        .data.filter((part) => part < 50).length /
      canvas.width /
      canvas.height /
      3
    );
  });
  assert.ok(inked > 0.01 && inked < 0.2, `the scan's writing is drawn: ${inked}`);
  await window.inspect("record-document");
  await window.click("next-page");
  await window.see("pdf-page[data-page='2']");

  await window.drop(testFile("photo.jpg"));
  await window.see("document", "photo.jpg");
  await window.click("change-confirm");
  await window.see("record-correction", "Attached 1 document.");
  await window.click("record-attachments li:nth-child(2) [data-testid=attachment]");
  await eventually("the photo", () =>
    window.browser.execute(() => globalThis.document.querySelector("[data-testid=viewer] img").naturalWidth === 425),
  );
  await window.choose("save-copy", "Save a copy", desk.path("copy.pdf"));
  await window.see("save-copy", "Saved");
  assert.deepEqual(readFileSync(desk.path("copy.pdf")), readFileSync(scan));

  await window.click("correct-record");
  await window.type("entry-reason", "The day was misread");
  await window.type("entry-date", "03/04/2026");
  await window.click("change-confirm");
  await window.see("problem", "could be two");
  await window.inspect("correct");
  await window.type("entry-date", "2026-01-06");
  await window.click("change-confirm");
  await window.see("change", "2026-01-06");
  await window.click("void-record");
  await window.type("entry-reason", "Another aircraft's page");
  await window.click("change-confirm");
  await window.see("record-correction", "withdraws #3");

  await window.click("back");
  await window.click("reregister");
  await window.type("entry-registration", "c-gabc");
  await window.click("reregister-confirm");
  await window.see("screen-chain", "Formerly N101TP");
  await window.click("add-record");
  await window.click("entry-type option[value=work_order]");
  await window.type("field-value", "Painted the new marks");
  await window.inspect("add-record");
  await window.click("add-record-confirm");
  await window.see("record-fields", "Painted the new marks");
  await window.see("record-notes", "43.9");

  assert.equal(desk.tailproof("anchor", "--tsa", desk.authority).code, 0);
  await window.click("nav-verify");
  await window.drop(desk.path("copy.pdf"));
  await window.see("file-verdict[data-verdict=verified]", "record #1 of C-GABC");
  await window.inspect("verify-file");
  await window.drop(desk.write("photo.jpg", "another photo"));
  await window.see("file-verdict[data-sealed=false]", "this one differs");
  await window.drop(testFile("log.xlsx"));
  await window.see("file-verdict[data-sealed=false]", "Nothing in this workspace");
});
