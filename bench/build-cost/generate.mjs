// Writes projects of a given number of files and calls.

/** @import { ScratchProject } from "../../examples/noble-hashes/scratch-project.mjs" */
/** @typedef {{ files: number, calls: number, marked: boolean }} Shape */

/** @param {number} count */
const range = (count) => Array.from({ length: count }, (_, index) => index);

/**
 * An expression body, a body with an early return, and one whose result object can be replaced by scalars.
 * @param {string} marker
 */
const helpers = (marker) => `${marker}export function rotate(word: number, count: number): number {
  return (word << count) | (word >>> (32 - count));
}

${marker}export function clamp(value: number, limit: number): number {
  if (value > limit) return limit;
  const least = -limit;
  return value < least ? least : value;
}

${marker}export function divide(value: number, divisor: number): { quotient: number; remainder: number } {
  return { quotient: (value / divisor) | 0, remainder: value % divisor };
}
`;

/** @type {((index: number) => string)[]} */
const CALLS = [
  (index) => `a = rotate(a ^ b, ${(index % 31) + 1});`,
  (index) => `b = clamp(a + b, ${index + 1000});`,
  (index) => `({ quotient: a, remainder: b } = divide(a + b, ${index + 2}));`,
];

/**
 * Code with nothing to inline, so that a file costs the compiler more than its calls do, as a real one would.
 * @param {number} id
 */
const ordinaryCode = (id) => `export interface Entry${id} {
  readonly key: string;
  weight: number;
  tags?: string[];
}

export class Index${id}<T extends Entry${id}> {
  private readonly entries = new Map<string, T>();

  add(entry: T): this {
    if (this.entries.has(entry.key)) throw new Error(\`Duplicate key \${entry.key}.\`);
    this.entries.set(entry.key, entry);
    return this;
  }

  heaviest(tag: string, count: number): T[] {
    return [...this.entries.values()]
      .filter((entry) => entry.tags?.includes(tag) ?? false)
      .sort((left, right) => right.weight - left.weight)
      .slice(0, count);
  }
}
`;

/**
 * @param {number} id
 * @param {number} calls
 */
const caller = (id, calls) => `${ordinaryCode(id)}
export function mix${id}(a: number, b: number): number {
${range(calls)
  .map((index) => `  ${CALLS[index % CALLS.length](index)}`)
  .join("\n")}
  return a + b;
}
`;

/**
 * Fills `project` with `files` modules, which share `calls` calls of the helpers.
 * @param {ScratchProject} project
 * @param {Shape} shape
 */
export function generate(project, { files, calls, marked }) {
  const declarations = helpers(marked ? "/* @inline always */\n" : "");
  // A lone module declares the helpers itself: tsc takes quadratic time over one function's uses of an import.
  const header = files === 1 ? declarations : 'import { clamp, divide, rotate } from "./helpers.js";\n';
  if (files > 1) project.write("src/helpers.ts", declarations);
  for (const id of range(files)) project.write(`src/module${id}.ts`, `${header}\n${caller(id, calls / files)}`);
}
