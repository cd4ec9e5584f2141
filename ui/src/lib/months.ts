/** Every month from the first to the last, as `YYYY-MM`. */
function monthsBetween(first: string, last: string): string[] {
  const place = (month: string) => Number(month.slice(0, 4)) * 12 + Number(month.slice(5, 7)) - 1;
  const name = (at: number) => `${Math.floor(at / 12)}-${String((at % 12) + 1).padStart(2, "0")}`;
  return Array.from({ length: Math.max(0, place(last) - place(first) + 1) }, (_, step) => name(place(first) + step));
}

export type Period = { period: string; records: number; offset: number };

/**
 * Turns the months that have records, newest first, into an unbroken run, oldest first. Beyond `most` months, it gives
 * only the years that have records.
 */
export function periods(months: { month: string; records: number; offset: number }[], most: number): Period[] {
  const [oldest, newest] = [months.at(-1), months[0]];
  if (!oldest || !newest) return [];
  const all = monthsBetween(oldest.month, newest.month);
  const names = all.length <= most ? all : [...new Set(months.map(({ month }) => month.slice(0, 4)))].reverse();
  return names.map((period) => {
    const within = months.filter(({ month }) => month.startsWith(period));
    return { period, records: within.reduce((sum, { records }) => sum + records, 0), offset: within[0]?.offset ?? 0 };
  });
}
