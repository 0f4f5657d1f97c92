// A small application for Metro, and what the tests ask of its bundle.
import { createRequire } from "node:module";
import path from "node:path";
import vm from "node:vm";
import { AnyMap, originalPositionFor } from "@jridgewell/trace-mapping";
import { INSTALLED } from "./installed";
import type { Bundle } from "./metros";

/** It is longer than its call, so it moves the lines after that. */
export const scale = (factor: number): string => `const table = [${factor}];
/* @inline always */
export function scale(x: number): number {
  let sum = 0;
  for (let turn = 0; turn < x; turn++) {
    sum += table[0];
  }
  return sum + ${factor};
}
`;

export const APPLICATION = {
  "src/math.ts": scale(1),
  "src/index.ts": `export * from "./math";\n`,
  "src/main.ts": `import { scale } from "./index";
function measure(x: number): number {
  const size = scale(x);
  return size;
}
function show(size: number): void {
  console.log(size);
}
[2].map(measure).forEach(show);
`,
};

/** Where the application prints. */
export const PRINTING = { file: "main.ts", line: 7, column: 2, name: "show" };

export const hasCall = (code: string): boolean => /\.scale\)\(/.test(code);

/** What the bundle prints. Like a phone, the context has none of Node's globals. */
export function run(code: string): string {
  let printed = "";
  vm.runInNewContext(code, { console: { log: (value: unknown) => (printed += `${value}\n`) } });
  return printed;
}

/** The position in the bundle of the application's `console.log`. */
export function printingIn(code: string): { line: number; column: number } {
  const before = code.slice(0, code.lastIndexOf("console.log(")).split("\n");
  return { line: before.length, column: before[before.length - 1].length };
}

/** What a crash report would say of that position, with the name that React Native's own symbolicator finds. */
export function placeOfPrinting({ code, map }: Bundle): object {
  const { SourceMetadataMapConsumer } = createRequire(`${INSTALLED}/`)("metro-symbolicate/private/Symbolication");
  const traced = new AnyMap(map);
  const { source, line, column } = originalPositionFor(traced, printingIn(code));
  const name = new SourceMetadataMapConsumer(JSON.parse(map)).functionNameFor({ source, line, column });
  return { file: path.basename(source ?? ""), line, column, name };
}

export function sourcesIn({ map }: Bundle): unknown {
  return new AnyMap(map).sourcesContent;
}
