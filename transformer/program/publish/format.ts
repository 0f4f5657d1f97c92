// The comment in which a declaration carries its body. docs/published-format.md is its specification.
import { digest } from "../../digest";
import type { CallMarker } from "../../ir/policy";

const FORMAT_VERSION = 2;
export const RECORD_OPENING = "/*ts-inlinable:";
/** Every format spells it so: a client that cannot read the rest must still know that there is no symbol to call. */
export const CLIENT_ONLY_FIELD = '"clientOnly":true';

export const ITERATOR_KEY = "[Symbol.iterator]";

export interface PublishedCode {
  /** A JavaScript function expression. */
  body: string;
  /** For each free name in the body that is no global, the export that stands for it. */
  links?: Record<string, string>;
  /** For a property name, the `id` of the frozen class of every object on which the body uses it. */
  receivers?: Record<string, string>;
}

/** All that `new` does, as the library was compiled to do it. */
export interface Construction<Code> {
  /** A function that returns the base class. */
  base?: Code;
  construct?: Code;
  /** The constructor's parameters that are also fields. */
  parameterFields: string[];
  /** Each value is a function that returns it. */
  fields: { key: string; value?: Code }[];
  /** The fields are set ahead of the parameters. */
  fieldsFirst: boolean;
  /** It may have a `Symbol.hasInstance`. */
  answersInstanceOf: boolean;
}

export interface FrozenClass<Code = PublishedCode> {
  id: string;
  layout: string[];
  /** Every key of its own prototype, whether or not the declarations show it. */
  prototype: string[];
  construction?: Construction<Code>;
}

export interface PublishedRecord extends Partial<PublishedCode> {
  inline?: CallMarker;
  /** The library's JavaScript has no symbol for it. */
  clientOnly?: true;
  effects?: "readnone";
  semantics?: "debugBuild";
  /** A constant, as a JavaScript expression. */
  value?: string;
  /** On a class or a namespace: the properties that are usable from inline code only, as "key" or "prototype.key". */
  members?: string[];
  frozen?: FrozenClass;
}

export type Reading =
  { record: PublishedRecord; fault?: undefined } | { record?: undefined; fault: string; isClientOnly: boolean };

const CHECKSUM_LENGTH = 8;

/** What format 2 added goes in a second comment, so that a reader of format 1 still has the rest. */
export function writeRecord({ receivers, frozen, ...first }: PublishedRecord): string {
  const parts = [first, { receivers, frozen }].map((part, index) =>
    Object.values(part).some((field) => field !== undefined) ? writeComment(part, index + 1) : "",
  );
  return parts.join(" ").trim();
}

function writeComment(record: PublishedRecord, version: number): string {
  // Inside JSON strings these escapes mean the same, and they cannot end the comment or its line.
  const json = JSON.stringify(record)
    .replaceAll("*/", "*\\/")
    .replace(/[^ -~]/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
  return `${RECORD_OPENING}${version} ${digest(json, CHECKSUM_LENGTH)} ${json}*/`;
}

/** Reads the record that `text` has at `position`, if it has one, with its second comment. */
export function readRecord(text: string, position: number): Reading | undefined {
  const first = commentAt(text, position);
  if (!first) return undefined;
  const reading = readComment(first.content);
  const second = first.content.startsWith("1 ") ? commentAt(text, first.end) : undefined;
  if (!reading.record || !second) return reading;
  const rest = readComment(second.content);
  return rest.record
    ? { record: { ...reading.record, ...rest.record } }
    : { fault: rest.fault, isClientOnly: !!reading.record.clientOnly };
}

function commentAt(text: string, position: number): { content: string; end: number } | undefined {
  const opening = /[\s;]*\/\*ts-inlinable:/y;
  opening.lastIndex = position;
  if (!opening.test(text)) return undefined;
  const found = text.indexOf("*/", opening.lastIndex);
  const end = found < 0 ? text.length : found;
  return { content: text.slice(opening.lastIndex, end), end: end + 2 };
}

function readComment(content: string): Reading {
  const failure = (fault: string): Reading => ({ fault, isClientOnly: content.includes(CLIENT_ONLY_FIELD) });

  const version = Number(/^\d+/.exec(content)?.[0]);
  if (version > FORMAT_VERSION)
    return failure(`is in format ${version}, and this version of ts-inlinable reads formats up to ${FORMAT_VERSION}`);
  const [, checksum, json] = /^[12] (\w+) (.*)$/s.exec(content) ?? [];
  if (json === undefined || digest(json, CHECKSUM_LENGTH) !== checksum)
    return failure("is damaged: its checksum does not match");
  try {
    const record: unknown = JSON.parse(json);
    const isRecord = version === 1 ? isFirstFormat : isSecondFormat;
    return isRecord(record)
      ? { record: record as PublishedRecord }
      : failure("is damaged: it has a field that is unknown or of the wrong type");
  } catch {
    return failure("is damaged: it is not JSON");
  }
}

function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

type Check = (value: unknown) => boolean;

const isString: Check = (value) => typeof value === "string";
const isBoolean: Check = (value) => typeof value === "boolean";
const isTable: Check = (value) => isObject(value) && Object.values(value).every(isString);

function listOf(check: Check): Check {
  return (value) => Array.isArray(value) && value.every(check);
}

function objectOf(required: Record<string, Check>, optional: Record<string, Check>): Check {
  const checks = new Map(Object.entries({ ...required, ...optional }));
  return (value) =>
    isObject(value) &&
    Object.keys(required).every((key) => key in value) &&
    Object.entries(value).every(([key, field]) => checks.get(key)?.(field));
}

const isFirstFormat = objectOf(
  {},
  {
    inline: (value) => value === "always" || value === "never" || value === "optimized",
    clientOnly: (value) => value === true,
    effects: (value) => value === "readnone",
    semantics: (value) => value === "debugBuild",
    body: isString,
    value: isString,
    links: isTable,
    members: listOf(isString),
  },
);

const isCode = objectOf({ body: isString }, { links: isTable, receivers: isTable });
const isConstruction = objectOf(
  {
    parameterFields: listOf(isString),
    fields: listOf(objectOf({ key: isString }, { value: isCode })),
    fieldsFirst: isBoolean,
    answersInstanceOf: isBoolean,
  },
  { base: isCode, construct: isCode },
);
const isFrozenClass = objectOf(
  { id: isString, layout: listOf(isString), prototype: listOf(isString) },
  { construction: isConstruction },
);
const isSecondFormat = objectOf({}, { receivers: isTable, frozen: isFrozenClass });
