// A caller and a callee in two files. The callee uses a name that its file does not export.
import { CONSOLE, tsconfig } from "./project";

export function mathFile(factor: number, marker = "/* @inline always */"): string {
  return `let calls = 0;
export const count = (): number => calls;
${marker}
export function scale(x: number): number {
  if (x < 0) throw new RangeError("negative input");
  calls++;
  return x * ${factor};
}
`;
}

export const SAMPLE = {
  "src/math.ts": mathFile(3),
  "src/main.ts": `import { count, scale } from "./math.js";

for (const input of [1, 2]) console.log(scale(input), count());
`,
};

export const CALL_OF_SCALE = /\bscale\)?\((\w*input|\d)/;

/** The error is at line 3, column 34. */
export const REFUSED = `function* walk() { yield 1; }

console.log(/* @inline always */ walk());
export {};
`;

/** An application and the library that it references. */
export const SOLUTION = {
  "tsconfig.json": { files: [], references: [{ path: "app" }] },
  "lib/tsconfig.json": tsconfig({ composite: true }),
  "lib/src/index.ts": "/** @inlinable */\nexport function scale(x: number): number { return x * 3; }\n",
  "app/tsconfig.json": tsconfig({ plugins: [{ name: "ts-inlinable" }] }, { references: [{ path: "../lib" }] }),
  "app/src/main.ts": `import { scale } from "../../lib/dist/index.js";
${CONSOLE}
console.log(/* @inline always */ scale(2));
`,
};

/** The caller does not import setup.ts. The program prints the time, and whether the caller holds a copy. */
export const CLOCK = {
  "src/clock.ts": `export class Clock {\n  /* @inline */ static now(): number { return 7001; }\n}\n`,
  "src/stamp.ts": `import { Clock } from "./clock";\nexport const stamp = (): number => Clock.now();\n`,
  "src/setup.ts": "export {};\n",
  "src/main.ts": `import "./setup";\nimport { stamp } from "./stamp";\nconsole.log(stamp(), String(stamp).includes("7001"));\n`,
};

export const FAKE_CLOCK = { "src/setup.ts": `import { Clock } from "./clock";\nClock.now = () => 2;\n` };

/** Three calls, whose two results and one argument vanish. The object that is printed stays. */
export const VECTORS = {
  "src/vec.ts": `export interface Vec { x: number; y: number }
/* @inline always */
export const add = (a: Vec, b: Vec): Vec => ({ x: a.x + b.x, y: a.y + b.y });
`,
  "src/main.ts": `import { add, type Vec } from "./vec.js";
export function sum(a: Vec, b: Vec): number {
  return add(a, b).x + add(a, { x: 1, y: 2 }).y;
}
export function kept(a: Vec): Vec {
  return add(a, a);
}
console.log(sum({ x: 1, y: 2 }, { x: 3, y: 4 }), kept({ x: 1, y: 2 }));
`,
};

export const VECTORS_SUMMARY = "ts-inlinable: inlined 3 calls and removed 3 objects in 1 file.\n";
