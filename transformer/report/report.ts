// The `report` option: what became of each call.
import fs from "node:fs";
import path from "node:path";
import type { Decision } from "../optimise/decisions";
import type { Project } from "../program/project";
import { CODES, placeOf } from "../reasons";
import { locate, type Location } from "./location";
import type { ReportedRemark } from "./remarks";

export interface ReportedCall extends Location {
  callee: string;
  outcome: "inlined" | "kept";
  reason: string;
  /** The stable number of the reason. For a refusal it is the diagnostic's code. */
  code: number;
  /** For a body of a listed package: its name and version, such as `three@0.188.0`. */
  package?: string;
}

export function reportedCall(
  { node, callee, isInlined, reason, declaration }: Decision,
  { directory, installed }: Project,
): ReportedCall {
  const source = declaration && installed.fileOf(declaration);
  return {
    ...locate(placeOf(node), directory),
    callee,
    outcome: isInlined ? "inlined" : "kept",
    reason: reason.text,
    code: CODES[reason.name],
    ...(source && { package: installed.releaseOf(source) }),
  };
}

export function writeReport(fileName: string, calls: ReportedCall[], remarks: ReportedRemark[]): void {
  fs.mkdirSync(path.dirname(fileName), { recursive: true });
  const list = (name: string, items: object[]): string =>
    `,\n  "${name}": [${items.map((item) => `\n    ${JSON.stringify(item)}`).join(",")}\n  ]`;
  fs.writeFileSync(
    fileName,
    `{\n  "version": 1${list("calls", calls)}${remarks.length > 0 ? list("remarks", remarks) : ""}\n}\n`,
  );
}
