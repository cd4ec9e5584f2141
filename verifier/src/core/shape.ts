// Small readers that turn JSON into typed values, or say which member is wrong.
import { Malformed } from "./errors";
import { isObject, type Json, type JsonObject } from "./json";
import { isDate, parseTime } from "./time";

export type Shape<T> = (value: Json | undefined, name: string) => T;
type Members = Record<string, Shape<unknown>>;
type Read<M extends Members> = { [Name in keyof M]: ReturnType<M[Name]> };

function where<T>(what: string, holds: (value: Json | undefined) => boolean): Shape<T> {
  return (value, name) => {
    if (!holds(value)) throw new Malformed(value === undefined ? `${name} is missing` : `${name} is not ${what}`);
    return value as T;
  };
}

const textWhere = (what: string, holds: (text: string) => boolean) =>
  where<string>(what, (value) => typeof value === "string" && holds(value));

export const upTo = (most: number) =>
  where<number>("a whole number", (value) => Number.isInteger(value) && Number(value) >= 0 && Number(value) <= most);

export const text = textWhere("text", () => true);
export const date = textWhere("a date", isDate);
export const time = textWhere("a UTC time", (value) => !Number.isNaN(parseTime(value)));
export const whole = upTo(Number.MAX_SAFE_INTEGER);
export const chainNumber = upTo(2 ** 32 - 1);
export const anyObject = where<JsonObject>("an object", isObject);

export const hex = (bytes: number) =>
  textWhere(`${bytes * 2} lower-case hex digits`, (value) => value.length === bytes * 2 && /^[0-9a-f]*$/.test(value));

export function nullable<T>(shape: Shape<T>): Shape<T | null> {
  return (value, name) => (value === null ? null : shape(value, name));
}

export function optional<T>(shape: Shape<T>): Shape<T | null> {
  return (value, name) => nullable(shape)(value ?? null, name);
}

export function list<T>(item: Shape<T>): Shape<T[]> {
  const array = where<Json[]>("a list", Array.isArray);
  return (value, name) => array(value, name).map((each) => item(each, `an item of ${name}`));
}

/** Members that are not named are passed over. */
export function object<M extends Members>(members: M): Shape<Read<M>> {
  const wanted = Object.entries(members);
  return (value, name) => {
    const [given, read] = [anyObject(value, name), {} as Record<string, unknown>];
    for (const [member, shape] of wanted) read[member] = shape(given[member], member);
    return read as Read<M>;
  };
}

export function exactly<M extends Members>(members: M): Shape<Read<M>> {
  const read = object(members);
  return (value, name) => {
    if (Object.keys(anyObject(value, name)).some((member) => !Object.hasOwn(members, member))) {
      throw new Malformed(`${name} has a member that format 1 does not`);
    }
    return read(value, name);
  };
}

export const proof = list(hex(48));
