// The `report` option: what became of each call, and which objects are left.
import fs from "node:fs";
import path from "node:path";
import { readOptions, type Options } from "../options";
import type { Project } from "../program/project";
import { CODES, placeOf } from "../reasons";
import { relativePath } from "../typescript";
import type { ReportedObject } from "./allocations/objects";
import type { CallRow } from "./calls";
import type { Fix } from "./fixes";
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
  fix?: Fix;
  /** For a kept call of a method: under `wholeProgram` it would have one target. */
  isDirectInWholeProgram?: true;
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
    ...(advice.fix && { fix: advice.fix }),
    ...(advice.isDirectInWholeProgram && { isDirectInWholeProgram: true }),
    ...(source && { package: installed.releaseOf(source) }),
  };
}

/** It changes only when a reader of the older format would misread the newer. */
export const REPORT_VERSION = 1;

export interface Report {
  /** Those that the build ran with, wherever they were given. They are written only where there is advice to try. */
  options?: Options;
  calls: ReportedCall[];
  objects: ReportedObject[];
  remarks: ReportedRemark[];
}

/** With paths from the tsconfig's folder, so that the report can be read on another machine. */
export function reportedOptions(given: Options, directory: string): Options {
  const { frozen, plan, ...rest } = readOptions(given).settings;
  const relative = (name: string): string => (path.isAbsolute(name) ? `./${relativePath(directory, name)}` : name);
  return { ...rest, report: undefined, frozen: frozen?.map(relative), plan: plan && relative(plan) };
}

export function writeReport(fileName: string, { options, ...report }: Report): void {
  fs.mkdirSync(path.dirname(fileName), { recursive: true });
  const lists = (Object.entries(report) as [string, object[]][])
    .filter(([name, items]) => name === "calls" || items.length > 0)
    .map(([name, items]) => `,\n  "${name}": [${items.map((item) => `\n    ${JSON.stringify(item)}`).join(",")}\n  ]`);
  const hasAdvice = [...report.calls, ...report.objects].some(({ help }) => help);
  const head = `"version": ${REPORT_VERSION}${hasAdvice ? `,\n  "options": ${JSON.stringify(options)}` : ""}`;
  fs.writeFileSync(fileName, `{\n  ${head}${lists.join("")}\n}\n`);
}
