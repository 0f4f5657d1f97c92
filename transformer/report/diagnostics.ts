import type TS from "typescript";
import { ts } from "../typescript";
import { CODES, type Problem } from "../reasons";

export function toDiagnostic({ name, message, place, related, chain = [] }: Problem): TS.Diagnostic {
  const shared = { category: ts.DiagnosticCategory.Error, code: CODES[name] };
  const where = place ?? { file: undefined, start: undefined, length: undefined };
  const notes = related ? [related, ...chain] : chain;
  if (notes.length === 0) return { ...shared, ...where, messageText: message };
  // Without --pretty, tsc prints no related information, so the other places go into the message too.
  const next = notes.map(({ place: { file, start }, message: text }) => {
    const { line, character } = file.getLineAndCharacterOfPosition(start);
    return { ...shared, messageText: `${file.fileName.split("/").at(-1)}:${line + 1}:${character + 1} - ${text}` };
  });
  return {
    ...shared,
    ...where,
    messageText: { ...shared, messageText: message, next },
    relatedInformation: notes.map((note) => ({
      ...shared,
      ...note.place,
      category: ts.DiagnosticCategory.Message,
      messageText: note.message,
    })),
  };
}
