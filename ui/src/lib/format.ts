// Dates are taken apart as text, never through the machine's time zone or locale.
const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
const NUMBER = new Intl.NumberFormat("en-US");

export const NONE = "—";

/** `YYYY-MM-DD` or `YYYY-MM`. Anything else, as an altered record may hold, is shown as it is. */
export function date(value: string | null): string {
  if (value === null) return NONE;
  const [, year, month, day] = /^(\d{4})-(\d\d)(?:-(\d\d))?$/.exec(value) ?? [];
  const name = MONTHS[Number(month) - 1];
  if (!name) return value;
  return day ? `${Number(day)} ${name} ${year}` : `${name} ${year}`;
}

/** An instant in UTC, to the minute. */
export function time(value: string | null): string {
  if (value === null) return NONE;
  const [, day, clock] = /^(\d{4}-\d\d-\d\d)T(\d\d:\d\d):[\d.]+Z$/.exec(value) ?? [];
  return day ? `${date(day)}, ${clock} UTC` : value;
}

export function number(value: number): string {
  return NUMBER.format(value);
}

export function count(value: number, noun: string): string {
  return `${number(value)} ${noun}${value === 1 ? "" : "s"}`;
}

export function bytes(size: number): string {
  if (size < 1000) return count(size, "byte");
  const [unit, scale] = size < 999_950 ? ["kB", 1e3] : size < 999_950_000 ? ["MB", 1e6] : ["GB", 1e9];
  return `${(size / scale).toFixed(1)} ${unit}`;
}

/** For sentences. The Anchors screen has the whole hash, among the evidence. */
export function shortHashes(text: string): string {
  return text.replace(/\b(0x[0-9a-f]{8})[0-9a-f]{56}\b/g, "$1…");
}

/** Whether the text is a day of the calendar, written `YYYY-MM-DD`. */
export function isDay(text: string): boolean {
  const parsed = new Date(`${text}T00:00:00Z`);
  return /^\d{4}-\d\d-\d\d$/.test(text) && !Number.isNaN(parsed.getTime()) && parsed.toISOString().startsWith(text);
}
