// Reads the report that a build wrote, and ties its rows to the source as it is now.
import fs from "node:fs";
import path from "node:path";
import type TS from "typescript";
import { parseJson } from "../../../json";
import { cached } from "../../../memo";
import { readOptions } from "../../../options";
import { REPORT_VERSION, type Location, type Report, type Session } from "../../../session";
import type { Compiler } from "../../compiler";
import { packageAt } from "../profile/addresses";
import { readText } from "../profile/disk";
import { UserError } from "../user-error";
import { positionOf, reportedNameOf, type Subject } from "./rows";

type Check = (value: unknown) => boolean;

const isText: Check = (value) => typeof value === "string";
const isCount: Check = (value) => Number.isSafeInteger(value) && (value as number) > 0;
const optional =
  (check: Check): Check =>
  (value) =>
    value === undefined || check(value);
const listOf =
  (check: Check): Check =>
  (value) =>
    Array.isArray(value) && value.every(check);
const shape =
  (checks: Record<string, Check>): Check =>
  (value) =>
    typeof value === "object" &&
    value !== null &&
    Object.entries(checks).every(([key, check]) => check((value as Record<string, unknown>)[key]));

const isNames: Check = (value) => listOf(isText)(value) && (value as string[]).length > 0;

const PLACE = { file: isText, line: isCount, column: isCount };
const ADVISED = {
  ...PLACE,
  reason: isText,
  code: isCount,
  help: optional(isText),
  fix: optional(
    shape({
      frozen: optional(isNames),
      packages: optional(isNames),
      trust: optional((value) => value === "types"),
      wholeProgram: optional((value) => value === true),
      marker: optional(shape({ ...PLACE, text: (value) => /^@[\w ]+$/.test(value as string), name: optional(isText) })),
    }),
  ),
};
const [FROM, OUTCOMES] = [optional(shape(PLACE)), ["inlined", "kept"] as unknown[]];
const PARTS: Record<keyof Report, Check> = {
  options: optional((value) => shape({})(value) && readOptions(value as object).errors.length === 0),
  calls: listOf(shape({ ...ADVISED, callee: isText, outcome: (value) => OUTCOMES.includes(value) })),
  objects: optional(listOf(shape({ ...ADVISED, what: isText, function: isText, from: FROM, escape: FROM }))),
  remarks: optional(listOf(shape({ ...PLACE, text: isText }))),
};

export function readReport(fileName: string): Report {
  const refuse = (why: string): UserError => new UserError(`Cannot read the report '${fileName}': ${why}.`);
  let parsed: Record<string, unknown> | null;
  try {
    parsed = parseJson(fs.readFileSync(fileName, "utf8")) as typeof parsed;
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw refuse(code === "ENOENT" ? "there is no such file. A build writes one under the option 'report'" : message);
  }
  if (!parsed || !isCount(parsed.version)) throw refuse("it has no 'version', so ts-inlinable did not write it");
  if (parsed.version !== REPORT_VERSION)
    throw refuse(`it has version ${parsed.version}, and this release reads ${REPORT_VERSION}. Upgrade ts-inlinable`);
  const damaged = Object.entries(PARTS).find(([key, check]) => !check(parsed[key]));
  if (damaged) throw refuse(`'${damaged[0]}' is not as a build writes it`);
  const { options, calls, objects = [], remarks = [] } = parsed as unknown as Report;
  if (options || ![...calls, ...objects].some(({ help }) => help)) return { options, calls, objects, remarks };
  // With no options its advice cannot be tried, and some of it was unsafe.
  console.error("warning: The report is of an earlier release, so its advice is left out. Build again for that.");
  const bare = <Item extends object>(rows: Item[]): Item[] =>
    rows.map((row) => ({ ...row, help: undefined, fix: undefined }));
  return { calls: bare(calls), objects: bare(objects), remarks };
}

type Lists = Omit<Report, "options">;

const indexes = new WeakMap<Report, Map<string, Lists>>();
const noRows = (): Lists => ({ calls: [], objects: [], remarks: [] });

export function rowsByFile(report: Report): Map<string, Lists> {
  return cached(indexes, report, () => {
    const index = new Map<string, Lists>();
    for (const key of ["calls", "objects", "remarks"] as const)
      for (const row of report[key]) (cached(index, row.file, noRows)[key] as Location[]).push(row);
    return index;
  });
}

export function rowsFrom(report: Report, subject: Subject): Lists {
  return rowsByFile(report).get(reportedNameOf(subject)) ?? noRows();
}

/** The files of packages that the build optimised where they stand, as they are installed now. */
export function packageSubjectsOf(ts: Compiler, report: Report, session: Session): Subject[] {
  return [...rowsByFile(report).keys()].flatMap((name) => {
    const fileName = path.resolve(session.project.directory, name);
    const text = packageAt(name) ? readText(fileName) : undefined;
    return text === undefined
      ? []
      : { session, file: ts.createSourceFile(fileName, text, ts.ScriptTarget.Latest, true) };
  });
}

/** Whether an edit has moved the file's code from where its rows stand. */
export function hasMoved(ts: Compiler, report: Report, subject: Subject): boolean {
  const [{ file }, { calls, objects }] = [subject, rowsFrom(report, subject)];
  /** For each position, where the longest syntax that starts there ends. */
  const ends = new Map<number, number>();
  const pending: TS.Node[] = calls.length + objects.length > 0 ? [file] : [];
  for (const node of pending)
    ts.forEachChild(node, (child) => {
      cached(ends, child.getStart(file), () => child.end);
      pending.push(child);
    });
  const syntaxAt = (row: Location): string => {
    const start = positionOf(row, file);
    return ends.has(start) ? file.text.slice(start, ends.get(start)) : "";
  };
  return (
    [...calls, ...objects].some((row) => !syntaxAt(row)) ||
    calls.some((call) => /^[\w$]+$/.test(call.callee) && !syntaxAt(call).includes(call.callee))
  );
}
