// The `report` option: what became of each call.
import fs from "node:fs";
import path from "node:path";
import type { Decision } from "../optimise/expander";
import { CODES, placeOf } from "../reasons";

export interface ReportedCall {
  /** Relative to the tsconfig, with forward slashes. */
  file: string;
  /** From 1. */
  line: number;
  column: number;
  callee: string;
  outcome: "inlined" | "kept";
  reason: string;
  /** The stable number of the reason. For a refusal it is the diagnostic's code. */
  code: number;
}

export function reportedCall({ node, callee, isInlined, reason }: Decision, directory: string): ReportedCall {
  const { file, start } = placeOf(node);
  const { line, character } = file.getLineAndCharacterOfPosition(start);
  return {
    file: path.relative(directory, file.fileName).replaceAll("\\", "/"),
    line: line + 1,
    column: character + 1,
    callee,
    outcome: isInlined ? "inlined" : "kept",
    reason: reason.text,
    code: CODES[reason.name],
  };
}

export function writeReport(fileName: string, calls: ReportedCall[]): void {
  fs.mkdirSync(path.dirname(fileName), { recursive: true });
  const rows = calls.map((call) => `\n    ${JSON.stringify(call)}`);
  fs.writeFileSync(fileName, `{\n  "version": 1,\n  "calls": [${rows.join(",")}\n  ]\n}\n`);
}
