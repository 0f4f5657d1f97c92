// Text that knows where each of its parts was written.
import type TS from "typescript";

/** From offset `at` on, the text stands for what starts at `position` in `file`. */
export interface Mark {
  at: number;
  file: TS.SourceFile;
  position: number;
}

export interface MarkedText {
  text: string;
  marks: Mark[];
}

/** Replaces a range of a file's text. */
export interface Edit extends MarkedText {
  start: number;
  end: number;
}

export function plain(text: string): MarkedText {
  return { text, marks: [] };
}

export function joined(parts: MarkedText[]): MarkedText {
  const whole = plain("");
  for (const { text, marks } of parts) {
    for (const mark of marks) whole.marks.push({ ...mark, at: mark.at + whole.text.length });
    whole.text += text;
  }
  return whole;
}

/** A range of `text` with the edits made. They are in order and do not overlap. */
export function edited(file: TS.SourceFile, edits: Edit[], start: number, end: number, text = file.text): MarkedText {
  const parts: MarkedText[] = [];
  const copyUpTo = (stop: number): void => {
    const copied = text.slice(start, stop);
    const tokens = [...copied.matchAll(/[\w$]+|\S/g)];
    parts.push({ text: copied, marks: tokens.map(({ index }) => ({ at: index, file, position: start + index })) });
  };
  for (const edit of edits) {
    copyUpTo(edit.start);
    parts.push(edit);
    start = edit.end;
  }
  copyUpTo(end);
  return joined(parts);
}
