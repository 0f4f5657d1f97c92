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
