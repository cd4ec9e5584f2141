// The report, below its verdict.
import { CircleCheck, CircleDashed, CircleX, TriangleAlert } from "lucide";
import type { BundleReport } from "../bundle/conclude";
import { capital, grouped } from "../core/words";
import { inWords } from "../core/time";
import { CHECKS } from "../report/checks";
import type { Anchor, Layer, Outcome, Report } from "../report/report";
import { About } from "./About";
import { Badge, Facts, Headings, Icon, type Look, Panel, Text } from "./parts";
import { Records } from "./Records";
import { useCapped } from "./capped";

const OUTCOMES: Record<Outcome, Look> = {
  passed: { tone: "good", icon: CircleCheck, word: "Passed" },
  failed: { tone: "alarm", icon: CircleX, word: "Failed" },
  not_made: { tone: "neutral", icon: CircleDashed, word: "Could not check" },
};

const LAYERS: Record<Layer, string> = { rfc3161: "RFC 3161", ots: "OTS proof", evm: "EVM" };

function Notes({ title, tone, notes }: { title: string; tone: "caution" | "alarm"; notes: string[] }) {
  const [shown, more] = useCapped(notes);
  if (notes.length === 0) return null;
  return (
    <Panel title={title}>
      <ul class="notes" data-tone={tone}>
        {shown.map((note) => (
          <li>
            <Icon of={tone === "alarm" ? CircleX : TriangleAlert} />
            <Text of={note} />
          </li>
        ))}
      </ul>
      {more}
    </Panel>
  );
}

function Checks({ checks }: Pick<Report, "checks">) {
  const tally = (["passed", "failed", "not_made"] as const).flatMap((outcome) => {
    const rows = checks.filter((row) => row.outcome === outcome).length;
    return rows > 0 ? `${rows} ${outcome === "not_made" ? "could not be made" : outcome}` : [];
  });
  return (
    <Panel title="Checks" note={tally.join(" · ")}>
      <table class="checks">
        <Headings of={["Check", "Result", "Detail"]} />
        <tbody>
          {checks.map(({ check, outcome, detail }) => (
            <tr>
              <th scope="row">{CHECKS[check]}</th>
              <td>
                <Badge {...OUTCOMES[outcome]} />
              </td>
              <td class="soft">
                <Text of={detail} />
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </Panel>
  );
}

function standing({ fault, provenAt }: Anchor): Look {
  if (fault) return OUTCOMES.failed;
  if (provenAt === undefined) return { ...OUTCOMES.not_made, word: "No trusted time" };
  return { ...OUTCOMES.passed, word: "Trusted time" };
}

function Anchors({ anchors }: Pick<Report, "anchors">) {
  const [shown, more] = useCapped(anchors);
  return (
    <Panel title="Anchors" note={grouped(anchors.length)}>
      {anchors.length === 0 && <p class="nothing">No outside witness has dated these records.</p>}
      {anchors.length > 0 && (
        <table class="checks">
          <Headings of={["Witness", "Result", "Detail"]} />
          <tbody>
            {shown.map((anchor) => (
              <tr>
                <th scope="row">
                  <Text of={anchor.witness} />
                  <small>
                    {LAYERS[anchor.layer]}
                    {anchor.checkpoint && ` · checkpoint ${anchor.checkpoint}`}
                  </small>
                </th>
                <td>
                  <Badge {...standing(anchor)} />
                </td>
                <td>
                  {anchor.provenAt !== undefined && (
                    <p>
                      By {anchor.layer === "ots" && "about "}
                      {inWords(anchor.provenAt)}
                    </p>
                  )}
                  <p class="soft">
                    <Text of={`${capital(anchor.reason)}.`} />
                  </p>
                  {anchor.facts && (
                    <details>
                      <summary>Evidence</summary>
                      <Facts of={anchor.facts} />
                    </details>
                  )}
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
      {more}
    </Panel>
  );
}

export function Details({ report }: { report: Report | BundleReport }) {
  const bundle = "manifest" in report ? report : undefined;
  return (
    <>
      <Notes title="Other breaks" tone="alarm" notes={report.breaks.slice(1).map(({ message }) => message)} />
      <Notes title="Warnings" tone="caution" notes={report.warnings} />
      {bundle && <About report={bundle} />}
      <Anchors anchors={report.anchors} />
      <Checks checks={report.checks} />
      {bundle && <Records report={bundle} />}
      <Panel title="What this does not prove">
        <Facts of={report.limits} />
      </Panel>
    </>
  );
}
