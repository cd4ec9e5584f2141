// The page's state, derived from the chosen file and the fields. An answer is current only for the very inputs that
// it was worked out from.
import { useEffect, useState } from "preact/hooks";
import type { Examiner } from "../bundle/blocks";
import { messageOf, Refusal } from "../core/errors";
import { type Chosen, type Evidence, type Inputs, judge, open } from "../evidence";

const BREATH_MS = 50;

export interface Checking {
  kind?: Evidence["kind"];
  /** From 0 to 1, while the file is being read. */
  progress?: number;
  isBusy: boolean;
  answer?: Awaited<ReturnType<typeof judge>> | Refusal;
}

const asRefusal = (error: unknown) =>
  error instanceof Refusal
    ? error
    : new Refusal(`The check could not be finished: ${messageOf(error)}`, "Try again, or use the Tailproof program.");

/** Lets the browser paint. A timer would be slowed to a crawl in a tab that is out of sight. */
const breathe = () =>
  new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(null);
  });

export function useCheck(chosen: Chosen | undefined, inputs: Inputs, examiner: Examiner): Checking {
  const [opened, setOpened] = useState<{ chosen: Chosen; state: number | Evidence | Refusal }>();
  const [judged, setJudged] = useState<{ evidence: Evidence; inputs: Inputs; answer: Checking["answer"] }>();

  useEffect(() => {
    setOpened(undefined);
    setJudged(undefined);
    if (!chosen) return;
    const stop = new AbortController();
    const show = (state: number | Evidence | Refusal) => stop.signal.aborted || setOpened({ chosen, state });
    let breathed = performance.now();
    const progress = async (done: number, total: number) => {
      stop.signal.throwIfAborted();
      if (performance.now() - breathed < BREATH_MS) return;
      show(Math.min(done / total, 1));
      await breathe();
      breathed = performance.now();
    };
    void open(chosen, { examiner, progress }).catch(asRefusal).then(show);
    return () => stop.abort();
  }, [chosen, examiner]);

  const state = opened && opened.chosen === chosen ? opened.state : 0;
  const evidence = typeof state === "number" || state instanceof Refusal ? undefined : state;

  useEffect(() => {
    if (!evidence) return;
    let isCurrent = true;
    void judge(evidence, inputs, Date.now())
      .catch(asRefusal)
      .then((answer) => isCurrent && setJudged({ evidence, inputs, answer }));
    return () => void (isCurrent = false);
  }, [evidence, inputs]);

  if (!chosen) return { isBusy: false };
  if (typeof state === "number") return { isBusy: true, progress: state };
  if (state instanceof Refusal) return { isBusy: false, answer: state };
  if (judged?.evidence !== state) return { kind: state.kind, isBusy: true, progress: 1 };
  return { kind: state.kind, isBusy: judged.inputs !== inputs, answer: judged.answer };
}
