// What `explain` knows of a project, whether from a build of its own or from the report of another.
import type TS from "typescript";
import type { ExplainedCall, Location, ReportedObject, ReportedRemark, Session } from "../../../session";
import { relativePath } from "../../../typescript";

/** What a trial build showed of a row's advice. */
export interface Verdict {
  /** A build that followed `help` had no error, and no longer had this call or object. */
  isTried?: true;
  /** In the place of advice that did not work: what it met. */
  obstacle?: string;
}

export type CallRow = ExplainedCall & Verdict;
export type ObjectRow = ReportedObject & Verdict;
export type Row = CallRow | ObjectRow;

export interface Rows {
  calls: CallRow[];
  objects: ObjectRow[];
}

export interface Subject {
  session: Session;
  file: TS.SourceFile;
}

/** What there is to say of one file. */
export interface Explanation extends Subject, Rows {
  /** From the current folder. */
  name: string;
  remarks: ReportedRemark[];
}

/** As rows spell it. */
export function reportedNameOf({ session, file }: Subject): string {
  return relativePath(session.project.directory, file.fileName);
}

export function spell({ file, line, column }: Location): string {
  return `${file}:${line}:${column}`;
}

export function positionOf({ line, column }: Location, file: TS.SourceFile): number {
  return file.getLineStarts()[line - 1] + column - 1;
}

export function isCall(row: Row): row is CallRow {
  return "outcome" in row;
}
