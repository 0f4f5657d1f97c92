// Our diagnostics in the terms that bundlers share.
import path from "node:path";
import type TS from "typescript";
import type { Compiler } from "../compiler";
import { componentOf } from "./components";

export interface BuildError {
  message: string;
  /** The line starts at 1 and the column at 0. */
  place?: { file: string; line: number; column: number; lineText: string };
}

export function toBuildError(ts: Compiler, { file, start = 0, messageText, code }: TS.Diagnostic): BuildError {
  const message = `TS${code}: ${ts.flattenDiagnosticMessageText(messageText, "\n")}`;
  if (!file) return { message };
  const { line, character } = file.getLineAndCharacterOfPosition(start);
  const lineText = file.text.slice(start - character, file.getLineEndOfPosition(start));
  return {
    message,
    place: { file: path.resolve(componentOf(file.fileName)), line: line + 1, column: character, lineText },
  };
}

export function describeError({ message, place }: BuildError): string {
  return place ? `${path.relative("", place.file)}:${place.line}:${place.column + 1} - ${message}` : message;
}

/** Most hosts stop at a file's first error, so it speaks for all of them. The fields are Rollup's. */
export function toError(errors: BuildError[]): Error {
  const error = new Error(errors.map(describeError).join("\n"));
  // The fault is in the user's code, and our stack would only hide it.
  error.stack = "";
  const [{ place }] = errors;
  if (!place) return error;
  const { file, line, column, lineText } = place;
  const gutter = `${line}: `;
  const frame = `${gutter}${lineText}\n${(gutter + lineText.slice(0, column)).replace(/[^\t]/g, " ")}^`;
  return Object.assign(error, { id: file, loc: { file, line, column }, frame });
}
