// The `report` option: what became of each call, and which objects are left.
import fs from "node:fs";
import path from "node:path";
import type { Project } from "../program/project";
import { CODES, placeOf } from "../reasons";
import type { ReportedObject } from "./allocations/objects";
import type { CallRow } from "./calls";
import { locate, type Location } from "./location";
import type { ReportedRemark } from "./remarks";

export interface ReportedCall extends Location {
  callee: string;
  outcome: "inlined" | "kept";
  reason: string;
  /** The stable number of the reason. For a refusal it is the diagnostic's code. */
  code: number;
  /** For a kept call: what would get it inlined, if anything would. */
  help?: string;
  /** For a body of a listed package: its name and version, such as `three@0.188.0`. */
  package?: string;
}

export function reportedCall(
  { node, callee, isInlined, advice, declaration }: CallRow,
  { directory, installed }: Project,
): ReportedCall {
  const source = declaration && installed.fileOf(declaration);
  return {
    ...locate(placeOf(node), directory),
    callee,
    outcome: isInlined ? "inlined" : "kept",
    reason: advice.text,
    code: CODES[advice.name],
    ...(advice.help && { help: advice.help }),
    ...(source && { package: installed.releaseOf(source) }),
  };
}

export interface Report {
  calls: ReportedCall[];
  objects: ReportedObject[];
  remarks: ReportedRemark[];
}

export function writeReport(fileName: string, report: Report): void {
  fs.mkdirSync(path.dirname(fileName), { recursive: true });
  const lists = (Object.entries(report) as [string, object[]][])
    .filter(([name, items]) => name === "calls" || items.length > 0)
    .map(([name, items]) => `,\n  "${name}": [${items.map((item) => `\n    ${JSON.stringify(item)}`).join(",")}\n  ]`);
  fs.writeFileSync(fileName, `{\n  "version": 1${lists.join("")}\n}\n`);
}
