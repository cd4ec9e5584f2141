// How each state looks. A state is always an icon, a word and a colour together.
import type { LucideIcon } from "@lucide/svelte";
import CalendarClock from "@lucide/svelte/icons/calendar-clock";
import Check from "@lucide/svelte/icons/check";
import CircleCheck from "@lucide/svelte/icons/circle-check";
import CircleDashed from "@lucide/svelte/icons/circle-dashed";
import CircleMinus from "@lucide/svelte/icons/circle-minus";
import CircleQuestionMark from "@lucide/svelte/icons/circle-question-mark";
import CircleX from "@lucide/svelte/icons/circle-x";
import Clock from "@lucide/svelte/icons/clock";
import FlaskConical from "@lucide/svelte/icons/flask-conical";
import Info from "@lucide/svelte/icons/info";
import OctagonX from "@lucide/svelte/icons/octagon-x";
import Send from "@lucide/svelte/icons/send";
import ShieldAlert from "@lucide/svelte/icons/shield-alert";
import ShieldCheck from "@lucide/svelte/icons/shield-check";
import ShieldX from "@lucide/svelte/icons/shield-x";
import TriangleAlert from "@lucide/svelte/icons/triangle-alert";
import Unlink from "@lucide/svelte/icons/unlink";
import type { ChainKind, Integrity, KeyStore, Layer, LayerStatus, Outcome, State, Verdict } from "./bindings";

export type Tone = "good" | "caution" | "alarm" | "info" | "quiet";
export type Status = { word: string; tone: Tone; icon: LucideIcon };

export const TONE_ICONS: Record<Tone, LucideIcon> = {
  good: CircleCheck,
  caution: TriangleAlert,
  alarm: CircleX,
  info: Info,
  quiet: Info,
};

export const VERDICTS: Record<Verdict, Status> = {
  verified: { word: "Verified", tone: "good", icon: ShieldCheck },
  unproven: { word: "Unproven", tone: "caution", icon: ShieldAlert },
  altered: { word: "Altered", tone: "alarm", icon: ShieldX },
};

export const STATES: Record<State, Status> = {
  pending: { word: "Pending", tone: "caution", icon: Clock },
  anchored: { word: "Anchored", tone: "info", icon: Send },
  confirmed: { word: "Confirmed", tone: "info", icon: Check },
  verified: { word: "Verified", tone: "good", icon: CircleCheck },
  expired: { word: "Expired", tone: "quiet", icon: CalendarClock },
  failed: { word: "Failed", tone: "alarm", icon: CircleX },
};

export const BEST_FIRST: State[] = ["verified", "confirmed", "anchored", "expired", "pending", "failed"];

export const OUTCOMES: Record<Outcome, Status> = {
  passed: { word: "Passed", tone: "good", icon: CircleCheck },
  failed: STATES.failed,
  not_made: { word: "Could not be checked", tone: "quiet", icon: CircleDashed },
};

export const DAMAGE: Record<Exclude<Integrity, "intact">, Status> = {
  break: { word: "Altered", tone: "alarm", icon: OctagonX },
  after_break: { word: "After the break", tone: "alarm", icon: Unlink },
  in_doubt: { word: "In doubt", tone: "caution", icon: CircleQuestionMark },
};

export const LAYER_STATUSES: Record<LayerStatus, Status> = {
  holds: { word: "Holds", tone: "good", icon: CircleCheck },
  waiting: { word: "Waiting", tone: "caution", icon: Clock },
  failed: STATES.failed,
  not_set_up: { word: "Not set up", tone: "quiet", icon: CircleMinus },
};

export const TEST_NETWORK: Status = { word: "Test network", tone: "caution", icon: FlaskConical };

export const LAYERS: Layer[] = ["rfc3161", "ots", "evm"];
export const LAYER_NAMES: Record<Layer, string> = { rfc3161: "Timestamp authority", ots: "Bitcoin", evm: "EVM" };

export const KIND_NAMES: Record<ChainKind, string> = {
  aircraft: "Aircraft",
  person: "Crew",
  company: "Company",
  keys: "Keys",
  activity: "Activity",
};

export const KEY_STORES: Record<KeyStore, string> = {
  os: "In this computer's keyring",
  file: "In a file encrypted with your passphrase",
  memory: "In memory only",
};

/** A timestamp says nothing for a record that is not intact, so damage always takes the place of the state. */
export function standing({ integrity, state }: { integrity: Integrity; state: State }): Status {
  return integrity === "intact" ? STATES[state] : DAMAGE[integrity];
}

export const toned = (tone: Tone, word: string): Status => ({ word, tone, icon: TONE_ICONS[tone] });
