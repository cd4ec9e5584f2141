import type { Field } from "../../lib/bindings";

const SIGNED = ["Signed by", "Certificate No", "Certificate kind"];

/** The fields that a new record of this type starts with: for maintenance, what 14 CFR 43.9 and 43.11 ask for. */
function namesFor(type: string): string[] {
  if (type === "inspection") return ["Description", "Inspection type", "Total time", "Statement", ...SIGNED];
  const isWork = /^(work_order|.._compliance|form_337|part_.*)$/.test(type);
  return isWork ? ["Description", "Total time", "Performed by", ...SIGNED] : ["Description"];
}

/** The form for another type. Whatever has been typed is kept. */
export function formFor(type: string, typed: Field[]): { fields: Field[]; named: number } {
  const names = namesFor(type);
  const own = names.map((name) => ({ name, value: typed.find((field) => field.name === name)?.value ?? "" }));
  return {
    fields: [...own, ...typed.filter(({ name, value }) => value && !names.includes(name))],
    named: names.length,
  };
}

/** A text area has its own line endings, so a field counts as changed only if more than those differ. */
export function changed(fields: Field[], before: Field[]): Field[] {
  const plain = (text = "") => text.replace(/\r\n?/g, "\n");
  return fields.filter(({ value }, index) => plain(value) !== plain(before[index]?.value));
}
