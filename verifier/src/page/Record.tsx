// One record's row, which opens to show all of it.
import { ChevronRight, CircleCheck, CircleDashed, CircleX, EyeOff, TriangleAlert } from "lucide";
import { useState } from "preact/hooks";
import { label } from "../bundle/catalog";
import type { BundleReport } from "../bundle/conclude";
import { cells, chainName, type Integrity, integrityOf, type Row, summaryOf } from "../bundle/listing";
import { DRIFTS } from "../bundle/timeline";
import { idOf } from "../core/ed25519";
import { isObject, type JsonObject } from "../core/json";
import { inWords, parseTime } from "../core/time";
import { count, fingerprint } from "../core/words";
import { useCapped } from "./capped";
import { Badge, Facts, Icon, type Look, Text } from "./parts";

const STATES: { [State in Integrity]: Look } = {
  intact: { tone: "good", icon: CircleCheck, word: "Intact" },
  break: { tone: "alarm", icon: CircleX, word: "Break" },
  "after-break": { tone: "caution", icon: TriangleAlert, word: "After a break" },
  "in-doubt": { tone: "caution", icon: CircleDashed, word: "In doubt" },
};

const isVoid = ({ line }: Row) => line.entry.type === "void";

function relations(row: Row): string[] {
  const { supersedes } = row.line.entry;
  return [
    ...(supersedes === null ? [] : [`${isVoid(row) ? "Voids" : "Corrects"} #${supersedes}`]),
    ...(row.replacedBy ?? []).map((later) => `${isVoid(later) ? "Voided" : "Corrected"} by #${later.seq}`),
  ];
}

/** The members of a body besides its fields and attachments. */
function extras(more: string): [string, string][] {
  const { source } = JSON.parse(more) as JsonObject;
  return cells(more).flatMap(([name, text]): [string, string][] => {
    if (name !== "source") return [[name, text]];
    if (!isObject(source) || typeof source.name !== "string") return text ? [["Imported from", text]] : [];
    return [["Imported from", source.name + (typeof source.row === "number" ? `, row ${source.row}` : "")]];
  });
}

function Opened({ row: { line }, drift }: { row: Row; drift?: keyof typeof DRIFTS }) {
  const { body, entry } = line;
  const [fields, more] = useCapped(body ? cells(body.fields) : [], 200);
  const attachments = (body?.attachments ?? []).flatMap(({ name, size, sha384 }): [string, string][] => [
    ["Attachment", `${name} (${count(size, "byte")})`],
    ["Its SHA-384", sha384],
  ]);
  return (
    <td colSpan={5}>
      {drift && <p>This record was {DRIFTS[drift]}</p>}
      <h3>Fields</h3>
      {body ? (
        <Facts of={fields} />
      ) : (
        <p class="soft">{line.isWithheld ? "Withheld by the operator." : "Unreadable."}</p>
      )}
      {more}
      <h3>Source and seal</h3>
      <Facts
        of={[
          ...attachments,
          ...(body ? extras(body.more) : []),
          ["Sealed, as stated", inWords(parseTime(entry.recordedAt))],
          ["Signed by key", fingerprint(idOf(entry.key))],
          ["Index in the log", line.index],
          ["SHA-384", line.hash],
          ["SHA3-256", line.hash3],
        ]}
      />
    </td>
  );
}

export function Record({ row, report: { breaks, timeline } }: { row: Row; report: BundleReport }) {
  const [isOpen, setOpen] = useState(false);
  const { entry, body, index, isWithheld } = row.line;
  const integrity = integrityOf(row, breaks);
  // An anchor dates what was sealed, which an altered record is not.
  const provenAt = integrity === "intact" ? timeline.provenAt(index) : undefined;
  const drift = provenAt === undefined ? undefined : timeline.drift(row.line);
  return (
    <>
      <tr>
        <th scope="row">
          <button type="button" class="opener" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
            <Icon of={ChevronRight} />
            <span>
              <Text of={chainName(row.chain)} /> <span class="soft">#{row.seq}</span>
            </span>
          </button>
        </th>
        <td>
          <strong>
            <Text of={label(entry.type)} />
          </strong>
          {relations(row).map((relation) => (
            <span class="tag">{relation}</span>
          ))}
          <p class="soft gist">
            {isWithheld && <Badge tone="neutral" icon={EyeOff} word="Withheld" />}
            {body && <Text of={summaryOf(body.fields)} />}
          </p>
        </td>
        <td>{entry.date ?? <span class="soft">No date</span>}</td>
        <td>
          {provenAt === undefined ? <span class="soft">Not proven</span> : inWords(provenAt)}
          {drift && (
            <p>
              <Badge
                tone="caution"
                icon={TriangleAlert}
                word={drift === "late" ? "Long after sealing" : "Before sealing"}
              />
            </p>
          )}
        </td>
        <td>
          <Badge {...STATES[integrity]} />
        </td>
      </tr>
      {isOpen && (
        <tr class="opened">
          <Opened row={row} drift={drift} />
        </tr>
      )}
    </>
  );
}
