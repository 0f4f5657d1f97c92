// The text of a failed check: its file, its line and the promise.
import type TS from "typescript";
import type { Project } from "../program/project";
import { placeOf } from "../reasons";
import { locate } from "../report/location";

export const TRUST = 'trust: "types"';
export const WHOLE_PROGRAM = "wholeProgram";
export const FROZEN = "@frozen";

export function describePromise(project: Project, node: TS.Node, promise: string, claim: string): string {
  const { file, line } = locate(placeOf(project.packages.visiblePlaceOf(node)), project.directory);
  return `${file}:${line}: ${promise} says that ${claim}`;
}

export function realArrayWith(part: string): string {
  return `this is a real array, with no holes and the standard ${part}`;
}
