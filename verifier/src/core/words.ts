export const grouped = (number: number) => number.toLocaleString("en-US");

/** "1 record", "2,400 records". */
export const count = (number: number, noun: string) => `${grouped(number)} ${noun}${number === 1 ? "" : "s"}`;

export const shorten = (text: string, most: number) =>
  text.length > most ? `${text.slice(0, most).toWellFormed().trimEnd()}…` : text;

/** For a name that a stranger chose, inside one of our sentences. */
export const quoted = (text: string) => `“${shorten(text, 120)}”`;

export const fingerprint = (id: string) => id.replace(/(.{4})(?=.)/g, "$1 ");

export const listed = (names: string[]) => new Intl.ListFormat("en-GB").format(names);

export const capital = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);

/** Spells out the characters that could hide or reorder the text around them. Joiners stay, as scripts need them. */
export function visible(text: string): string {
  return text.replace(
    /(?![\t\n\u200c\u200d]|\r\n)[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu,
    (mark) => `⟨U+${(mark.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0")}⟩`,
  );
}
