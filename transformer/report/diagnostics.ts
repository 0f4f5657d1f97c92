import type TS from "typescript";
import { ts } from "../typescript";
import { CODES, type Problem } from "../reasons";

export function toDiagnostic({ name, message, place, related }: Problem): TS.Diagnostic {
  const shared = { category: ts.DiagnosticCategory.Error, code: CODES[name] };
  const where = place ?? { file: undefined, start: undefined, length: undefined };
  if (!related) return { ...shared, ...where, messageText: message };
  // Without --pretty, tsc prints no related information, so the second place goes into the message too.
  const { file, start } = related.place;
  const { line, character } = file.getLineAndCharacterOfPosition(start);
  const note = {
    ...shared,
    messageText: `${file.fileName.split("/").at(-1)}:${line + 1}:${character + 1} - ${related.message}`,
  };
  return {
    ...shared,
    ...where,
    messageText: { ...shared, messageText: message, next: [note] },
    relatedInformation: [
      { ...shared, ...related.place, category: ts.DiagnosticCategory.Message, messageText: related.message },
    ],
  };
}
