import { FileArchive, Info, Printer } from "lucide";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Examiner } from "../bundle/blocks";
import { Refusal } from "../core/errors";
import { BEARS_ON, type Chosen, type Inputs, NO_INPUTS } from "../evidence";
import { useCheck } from "./check";
import { Details } from "./Details";
import { Stamped, Trust } from "./Fields";
import { Outcome, Working } from "./Outcome";
import { Icon, Text } from "./parts";
import { Start } from "./Start";

/** A file dropped anywhere on the page is checked. Says whether one is being held over it. */
function useDrop(choose: (chosen: Chosen) => void): boolean {
  const [isOver, setOver] = useState(false);
  useEffect(() => {
    const handle = (event: DragEvent) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      setOver(event.type === "dragover");
      const file = event.type === "drop" && event.dataTransfer.files[0];
      if (file) choose({ name: file.name, file });
    };
    const types = ["dragover", "dragleave", "drop"] as const;
    types.forEach((type) => addEventListener(type, handle));
    return () => types.forEach((type) => removeEventListener(type, handle));
  });
  return isOver;
}

export function App({ examiner }: { examiner: Examiner }) {
  const [chosen, setChosen] = useState<Chosen>();
  const [inputs, setInputs] = useState(NO_INPUTS);
  const { kind, progress, isBusy, answer } = useCheck(chosen, inputs, examiner);
  const form = { inputs, change: (some: Partial<Inputs>) => setInputs((now) => ({ ...now, ...some })) };
  const choose = (next?: Chosen) => {
    setChosen(next);
    form.change({ data: [], digest: "", certificates: [] });
  };
  const isOver = useDrop(choose);
  const report = answer instanceof Refusal ? undefined : answer;

  // The button that was just used has gone, so the keyboard starts again from the top.
  const main = useRef<HTMLElement>(null);
  useLayoutEffect(() => main.current?.focus({ preventScroll: true }), [chosen]);

  return (
    <main ref={main} tabIndex={-1} aria-busy={isBusy} data-dropping={isOver}>
      <div class="lead">
        {chosen ? (
          <div class="chosen">
            <Icon of={FileArchive} />
            <strong>
              <Text of={chosen.name} />
            </strong>
            {report && (
              <button type="button" onClick={() => print()}>
                <Icon of={Printer} />
                Print
              </button>
            )}
            <button type="button" onClick={() => choose()}>
              {progress === undefined ? "Check another" : "Cancel"}
            </button>
          </div>
        ) : (
          <Start choose={choose} />
        )}
        {progress !== undefined && <Working progress={progress} />}
        <div aria-live="polite">{chosen && progress === undefined && <Outcome answer={answer} />}</div>
      </div>
      <div class="side">
        {kind && kind !== "bundle" && <Stamped {...form} isToken={kind === "token"} />}
        <Trust {...form} shown={BEARS_ON[kind ?? "bundle"]} />
        <p class="caveat" data-tone="info">
          <Icon of={Info} />
          <span>
            <strong>Trust only a copy of this page that you got apart from the bundle.</strong> Each bundle carries one
            for convenience, but whoever can alter the bundle can alter that copy.
          </span>
        </p>
      </div>
      <div class="rest">{report && <Details report={report} />}</div>
    </main>
  );
}
