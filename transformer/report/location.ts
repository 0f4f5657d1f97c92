import type { Place } from "../reasons";
import { relativePath } from "../typescript";

export interface Location {
  /** Relative to the tsconfig, with forward slashes. */
  file: string;
  /** From 1. */
  line: number;
  column: number;
}

export function locate({ file, start }: Omit<Place, "length">, directory: string): Location {
  const { line, character } = file.getLineAndCharacterOfPosition(start);
  return { file: relativePath(directory, file.fileName), line: line + 1, column: character + 1 };
}
