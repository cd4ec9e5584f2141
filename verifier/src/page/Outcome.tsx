// The answer, in the place where the eye lands first.
import { CircleSlash, FileClock, ShieldCheck, ShieldQuestionMark, ShieldX } from "lucide";
import type { ComponentChildren } from "preact";
import { Refusal } from "../core/errors";
import { CHECKS } from "../report/checks";
import type { Break, Verdict } from "../report/report";
import type { Checking } from "./check";
import { Facts, Icon, type Look, Text } from "./parts";

const LOOKS: Record<Verdict | "refused" | "waiting", Look> = {
  verified: { tone: "good", icon: ShieldCheck, word: "Verified" },
  unproven: { tone: "caution", icon: ShieldQuestionMark, word: "Unproven" },
  altered: { tone: "alarm", icon: ShieldX, word: "Altered" },
  refused: { tone: "neutral", icon: CircleSlash, word: "Not checked" },
  waiting: { tone: "info", icon: FileClock, word: "What does it stamp?" },
};

function Banner(props: { look: keyof typeof LOOKS; summary: string; children?: ComponentChildren }) {
  const { tone, icon, word } = LOOKS[props.look];
  return (
    <section class="banner" data-tone={tone}>
      <Icon of={icon} />
      <div>
        <h2 id="verdict">{word}</h2>
        <p id="summary">
          <Text of={props.summary} />
        </p>
        {props.children}
      </div>
    </section>
  );
}

function FirstBreak({ check, chain, chainName, seq, checkpoint, file, expected, found }: Break) {
  return (
    <div id="first-break">
      <h3>First break</h3>
      <Facts
        of={[
          ["Failed check", `${CHECKS[check]} (${check})`],
          ["Chain", chain === undefined ? undefined : `${chainName} (chain ${chain})`],
          ["Record", seq === undefined ? undefined : `#${seq}`],
          ["Checkpoint", checkpoint],
          ["File", file],
          ["Expected", expected],
          ["Found", found],
        ]}
      />
    </div>
  );
}

export function Outcome({ answer }: Pick<Checking, "answer">) {
  if (!answer) return <Banner look="waiting" summary="Choose the file that was stamped, or enter its digest." />;
  if (answer instanceof Refusal) {
    return (
      <Banner look="refused" summary={answer.message}>
        <p class="soft">{answer.remedy}</p>
      </Banner>
    );
  }
  const [first] = answer.breaks;
  const isAnonymous = "identity" in answer && answer.identity?.standing === "unconfirmed";
  return (
    <Banner look={answer.verdict} summary={answer.summary}>
      {first && <FirstBreak {...first} />}
      {!first && isAnonymous && <p class="soft">Who made it is not confirmed until you enter their fingerprint.</p>}
    </Banner>
  );
}

export function Working({ progress }: { progress: number }) {
  return (
    <section class="panel working">
      <h2>
        Checking <span class="soft">{Math.floor(progress * 100)}%</span>
      </h2>
      <progress value={progress} aria-label="Progress" />
    </section>
  );
}
