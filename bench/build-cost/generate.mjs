// Writes projects of a given shape and size.

/** @import { ScratchProject } from "../../examples/noble-hashes/scratch-project.mjs" */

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
 * @param {{ files: number, calls: number, marked: boolean }} shape
 */
export function generateCalls(project, { files, calls, marked }) {
  const declarations = helpers(marked ? "/* @inline always */\n" : "");
  // A lone module declares the helpers itself: tsc takes quadratic time over one function's uses of an import.
  const header = files === 1 ? declarations : 'import { clamp, divide, rotate } from "./helpers.js";\n';
  if (files > 1) project.write("src/helpers.ts", declarations);
  for (const id of range(files)) project.write(`src/module${id}.ts`, `${header}\n${caller(id, calls / files)}`);
}

/**
 * Modules of which each calls the one before, so that a body that is pasted in turn grows with the chain.
 * @param {ScratchProject} project
 * @param {number} files
 */
export function generateChain(project, files) {
  project.write("src/module0.ts", "export function step0(x: number): number {\n  return x + 1;\n}\n");
  for (let id = 1; id < files; id++) {
    const text = `import { step${id - 1} } from "./module${id - 1}.js";

export function step${id}(x: number): number {
  return step${id - 1}(x ^ ${id}) + ${id};
}

export function sum${id}(count: number): number {
  let sum = 0;
  for (let i = 0; i < count; i++) sum += step${id}(i);
  return sum;
}
`;
    project.write(`src/module${id}.ts`, text);
  }
}

/**
 * One module of constructor functions, among statements that hand other functions on while it loads.
 * @param {ScratchProject} project
 * @param {number} count
 */
export function generateConstructors(project, count) {
  const setUps = range(count * 10).map(
    (id) => `function setUp${id}(n: number): number {
  return n > 0 ? Date.now() + n * ${id} : Math.random() - n;
}
export const hooks${id} = [setUp${id}];
`,
  );
  const constructors = range(count).map(
    (id) => `function Node${id}(this: { x: number }, x: number) {
  this.x = x;
}
Node${id}.prototype.scaled = function (this: { x: number }, factor: number) {
  return this.x * factor;
};
function offset${id}(x: number): number {
  return x + ${id};
}
export function total${id}(count: number): number {
  let sum = 0;
  for (let i = 0; i < count; i++) sum += new (Node${id} as any)(offset${id}(i)).scaled(2);
  return sum;
}
`,
  );
  project.write("src/module0.ts", [...setUps, ...constructors].join("\n"));
}

/**
 * One function with `count` loops over a generator.
 * @param {ScratchProject} project
 * @param {number} count
 */
export function generateGeneratorLoops(project, count) {
  const text = `function* upTo(end: number): Generator<number> {
  for (let i = 0; i < end; i++) yield i;
}

export function total(end: number): number {
  let sum = 0;
${range(count)
  .map((index) => `  for (const x of upTo(end + ${index})) sum += x;`)
  .join("\n")}
  return sum;
}
`;
  project.write("src/module0.ts", text);
}

const EVENTS = `export type Event =
  | { type: "add"; amount: number }
  | { type: "move"; amount: number; to: { account: string; isOwn: boolean } }
  | { type: "note"; text: string | undefined }
  | { type: "close" };

export type Level = "low" | "middle" | "high";
`;

/**
 * Over a union of strings, over a tagged union, with a guard and a selection, with nested patterns, and over a pair.
 * @type {((id: number) => string)[]}
 */
const MATCHES = [
  (id) => `match(level)
    .with("low", () => ${id})
    .with("middle", () => total + 1)
    .with("high", () => total * 2)
    .exhaustive()`,
  (id) => `match(event)
    .with({ type: "add" }, ({ amount }) => total + amount)
    .with({ type: "move" }, ({ amount }) => total - amount)
    .with({ type: "note" }, { type: "close" }, () => ${id})
    .exhaustive()`,
  (id) => `match(event)
    .with({ type: "add", amount: P.when((amount) => amount > ${id}) }, () => total)
    .with({ type: "move", amount: P.select() }, (amount) => total - amount)
    .otherwise(() => 0)`,
  (id) => `match(event)
    .with({ type: "move", to: { isOwn: true } }, (move) => move.to.account.length)
    .with({ type: "note", text: P.string }, (note) => note.text.length + ${id})
    .otherwise(() => total)`,
  (id) => `match([level, event] as const)
    .with(["high", { type: "close" }], () => ${id})
    .with([P.union("low", "middle"), { type: "add" }], () => total + 1)
    .otherwise(() => total)`,
];

/**
 * Modules of ordinary code, each with ten functions that are one `match` expression of ts-pattern.
 * @param {ScratchProject} project
 * @param {number} count
 */
export function generateMatches(project, count) {
  project.write("src/events.ts", EVENTS);
  const imports = 'import { match, P } from "ts-pattern";\nimport type { Event, Level } from "./events.js";\n';
  const modules = range(count / 10);
  for (const module of modules) {
    const functions = range(10)
      .map((index) => module * 10 + index)
      .map(
        (id) => `export function apply${id}(total: number, event: Event, level: Level): number {
  return ${MATCHES[id % MATCHES.length](id)};
}
`,
      );
    project.write(`src/module${module}.ts`, [imports, ordinaryCode(module), ...functions].join("\n"));
  }
  project.write("src/main.ts", modules.map((module) => `export * from "./module${module}.js";\n`).join(""));
}
