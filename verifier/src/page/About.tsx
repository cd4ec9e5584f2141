// Who the bundle says it is from, and what it covers.
import { CircleCheck, CircleDashed, TriangleAlert } from "lucide";
import { isSystem, KEYS_CHAIN, typesInWords } from "../bundle/catalog";
import type { BundleReport, Identity } from "../bundle/conclude";
import { withheldIn } from "../bundle/disclosure";
import { chainName } from "../bundle/listing";
import type { Scope } from "../bundle/manifest";
import { capital, grouped } from "../core/words";
import { useCapped } from "./capped";
import { Badge, Fact, Headings, type Look, Panel, Text } from "./parts";

const STANDINGS: Record<Identity["standing"], Look> = {
  confirmed: { tone: "good", icon: CircleCheck, word: "Confirmed" },
  unconfirmed: { tone: "caution", icon: CircleDashed, word: "Not confirmed" },
  different: { tone: "caution", icon: TriangleAlert, word: "Not the one that you entered" },
};

function dates({ from, to }: Scope): string {
  if (from && to) return `${from} to ${to}`;
  return from ? `From ${from}` : to ? `Up to ${to}` : "All";
}

export function About({ report: { identity, manifest, chains } }: { report: BundleReport }) {
  const { scope } = manifest;
  const [shown, more] = useCapped(chains.filter(({ number }) => number !== KEYS_CHAIN));
  return (
    <Panel title="Operator and scope">
      <dl class="facts">
        {identity && (
          <>
            <Fact name="Operator, as stated">
              <Text of={identity.operator} />
            </Fact>
            <Fact name="Fingerprint">
              <span class="mono">{identity.fingerprint}</span> <Badge {...STANDINGS[identity.standing]} />
            </Fact>
          </>
        )}
        <Fact name="Dates">{dates(scope)}</Fact>
        <Fact name="Record types">
          <Text of={typesInWords(scope.types)} />
        </Fact>
      </dl>
      {shown.length > 0 && (
        <table class="chains">
          <Headings of={["Chain", "Kind", "Records", "Withheld"]} />
          <tbody>
            {shown.map((chain) => (
              <tr>
                <th scope="row">
                  <Text of={chainName(chain)} />
                </th>
                <td class="soft">{capital(chain.kind ?? "unknown")}</td>
                <td>{grouped(chain.lines.filter((line) => line && !isSystem(line.entry.type)).length)}</td>
                <td>{grouped(withheldIn(chain))}</td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
      {more}
    </Panel>
  );
}
