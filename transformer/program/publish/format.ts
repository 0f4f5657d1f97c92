// The comment in which a declaration carries its body. docs/published-format.md is its specification.
import { digest } from "../../digest";
import type { CallMarker } from "../../ir/policy";

export const FORMAT_VERSION = 1;
export const RECORD_OPENING = "/*ts-inlinable:";
/** Every format spells it so: a client that cannot read the rest must still know that there is no symbol to call. */
export const CLIENT_ONLY_FIELD = '"clientOnly":true';

export interface PublishedRecord {
  inline?: CallMarker;
  /** The library's JavaScript has no symbol for it. */
  clientOnly?: true;
  effects?: "readnone";
  semantics?: "debugBuild";
  /** A JavaScript function expression. */
  body?: string;
  /** A constant, as a JavaScript expression. */
  value?: string;
  /** For each free name in the body that is no global, the export that stands for it. */
  links?: Record<string, string>;
  /** On a class or a namespace: the properties that are usable from inline code only, as "key" or "prototype.key". */
  members?: string[];
}

export type Reading =
  { record: PublishedRecord; fault?: undefined } | { record?: undefined; fault: string; isClientOnly: boolean };

const CHECKSUM_LENGTH = 8;

export function writeRecord(record: PublishedRecord): string {
  // Inside JSON strings these escapes mean the same, and they cannot end the comment or its line.
  const json = JSON.stringify(record)
    .replaceAll("*/", "*\\/")
    .replace(/[^ -~]/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
  return `${RECORD_OPENING}${FORMAT_VERSION} ${digest(json, CHECKSUM_LENGTH)} ${json}*/`;
}

/** Reads the record that `text` has at `position`, if it has one. */
export function readRecord(text: string, position: number): Reading | undefined {
  const opening = /[\s;]*\/\*ts-inlinable:/y;
  opening.lastIndex = position;
  if (!opening.test(text)) return undefined;
  const end = text.indexOf("*/", opening.lastIndex);
  const content = text.slice(opening.lastIndex, end < 0 ? undefined : end);
  const failure = (fault: string): Reading => ({ fault, isClientOnly: content.includes(CLIENT_ONLY_FIELD) });

  const version = Number(/^\d+/.exec(content)?.[0]);
  if (version > FORMAT_VERSION)
    return failure(`is in format ${version}, and this version of ts-inlinable reads formats up to ${FORMAT_VERSION}`);
  const [, checksum, json] = /^1 (\w+) (.*)$/s.exec(content) ?? [];
  if (json === undefined || digest(json, CHECKSUM_LENGTH) !== checksum)
    return failure("is damaged: its checksum does not match");
  try {
    const record: unknown = JSON.parse(json);
    return isRecord(record) ? { record } : failure("is damaged: it has a field that is unknown or of the wrong type");
  } catch {
    return failure("is damaged: it is not JSON");
  }
}

function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

const FIELDS = new Map<string, (value: unknown) => boolean>([
  ["inline", (value) => value === "always" || value === "never" || value === "optimized"],
  ["clientOnly", (value) => value === true],
  ["effects", (value) => value === "readnone"],
  ["semantics", (value) => value === "debugBuild"],
  ["body", (value) => typeof value === "string"],
  ["value", (value) => typeof value === "string"],
  ["links", (value) => isObject(value) && Object.values(value).every((link) => typeof link === "string")],
  ["members", (value) => Array.isArray(value) && value.every((member) => typeof member === "string")],
]);

function isRecord(value: unknown): value is PublishedRecord {
  return isObject(value) && Object.entries(value).every(([key, field]) => FIELDS.get(key)?.(field));
}
