/** Milliseconds since 1970. */
export type Time = number;

export const HOUR = 3_600_000;
export const DAY = 24 * HOUR;
const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

/** `YYYY-MM-DD` or `YYYY-MM`, and on the calendar. */
export function isDate(text: string): boolean {
  const parts = /^(\d{4})-(0[1-9]|1[0-2])(?:-(\d\d))?$/.exec(text);
  if (!parts) return false;
  const [year, month, day] = [Number(parts[1]), Number(parts[2]), Number(parts[3] ?? 1)];
  const leap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  return day >= 1 && day <= (month === 2 ? 28 + Number(leap) : [4, 6, 9, 11].includes(month) ? 30 : 31);
}

/** NaN unless it is a UTC time. A leap second counts as the second before it. */
export function parseTime(text: string): Time {
  const parts = /^(\d{4}-\d\d-\d\d)T((?:[01]\d|2[0-3]):[0-5]\d):([0-5]\d|60)(\.\d{1,9})?Z$/.exec(text);
  const [, day = "", minute, second, fraction] = parts ?? [];
  if (!isDate(day)) return NaN;
  return Date.parse(`${day}T${minute}Z`) + Math.min(Number(second), 59) * 1000 + Number(`${fraction ?? 0}e3`);
}

/** "14 Mar 2026, 09:12 UTC". */
export function inWords(time: Time): string {
  const at = new Date(time);
  const clock = [at.getUTCHours(), at.getUTCMinutes()].map((part) => String(part).padStart(2, "0")).join(":");
  return `${at.getUTCDate()} ${MONTHS[at.getUTCMonth()]} ${at.getUTCFullYear()}, ${clock} UTC`;
}
