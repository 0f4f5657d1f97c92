// Programs of generators, their consumers and chains of array methods. They are well typed, and true to `trust`.
import { readFileSync } from "node:fs";
import { Dice } from "../dice.mjs";
import { braces, guarded } from "../syntax.mjs";
import { pickTarget } from "../targets.mjs";
import { GENERATOR, generatorFunction, iterableClass } from "./generators.mjs";
import { insideFunction, topLevel, withNumbers } from "./scope.mjs";
import { CONSUMERS, statements } from "./statements.mjs";
import { number, test } from "./values.mjs";

const HELPERS = {
  box: "export const box: { size: number } = { size: 1 };",
  later: "export const later: (() => number)[] = [];",
  keep: "export function keep(action: () => number): void { if (later.length < 12) later.push(action); }",
  note: 'export function note(value: number): number { console.log("note", value); return value; }',
  check: "export function check(value: number): number { if (value % 4 === 3) throw value; return value; }",
  peek: `/* @inline */ export function* peek(look: () => number): ${GENERATOR} { yield 1; yield look(); }`,
  traced: `export function traced(mode: number): Iterable<number> {
  let at = 0;
  const iterator: any = { next(...sent: unknown[]) { console.log("next", sent.length); return { done: at > 2, value: at++ }; } };
  if (mode > 0) iterator.return = () => { console.log("return"); if (mode === 2) throw "closing"; return { done: mode === 1 }; };
  return { [Symbol.iterator]: () => iterator };
}`,
};

/** The runtime's own source, as one more module of the program. */
const RUNTIME = ["zip", "sequences"]
  .map((name) => readFileSync(new URL(`../../../../runtime/src/${name}.ts`, import.meta.url), "utf8"))
  .join("")
  .replace(/\/\*\*[^]*?\*\/\n/g, "");
const RUNTIME_IMPORT = 'import { enumerated, range, stride, zip } from "./runtime.js";\n';

/** What may stand behind the type `number[]` when nothing is promised. */
const IMPOSTORS = [
  "[1, , 3, , 4]",
  "new Int32Array([3, 1, 2])",
  "(class Stack extends (Array as any) {} as any).of(2, 5, 1)",
  'Object.assign([4, 1, 2], { map(action: any) { console.log("own map", action); return [7]; }, some: () => true })',
  "Object.assign([4, 1, 2], { constructor: undefined })",
  'Object.defineProperty([1, 2, 3], 1, { get() { console.log("get"); return 6; }, set() {}, configurable: true })',
  'new Proxy([2, 3, 4], { get(list: any, key: any) { console.log("get", key); return list[key]; } })',
];

function arrayDeclaration({ dice, globals, trusts, year, nextName, isShared }, type) {
  const name = nextName("items");
  const contents = `[${dice.several(dice.pick([0, 2, 3, 3]), 4, () => dice.between(0, 9)).join(", ")}]`;
  const impostors = IMPOSTORS.filter((text) => year > 5 || !text.startsWith("(class"));
  const plain = !trusts && dice.chance(0.4) ? `${dice.pick(impostors)} as any` : contents;
  globals.arrays.push({ name, type });
  return {
    name,
    text: `${isShared ? "export " : ""}const ${name}: ${type} = ${type === "number[]" ? plain : `new ${type}(${contents})`};`,
  };
}

function namedCallback(common) {
  const { dice } = common;
  const name = common.nextName("visit");
  const result = dice.pick([number, test]);
  const scope = withNumbers(insideFunction(topLevel(common), { isQuiet: dice.chance(0.6) }), ["a", "b"]);
  const text = `export function ${name}(a: number, b: number) { return ${result(scope)}; }`;
  common.callbacks.push({ name, result });
  return { name, text };
}

const FORMS = {
  plain: { head: "function", returns: "number", run: "console.log(subject(turn));" },
  async: {
    head: "async function",
    returns: "Promise<number>",
    mayAwait: true,
    run: 'subject(turn).then(console.log, (error: unknown) => console.log("rejected", error));',
  },
  generator: {
    head: "function*",
    returns: GENERATOR,
    mayYield: true,
    run: `const walk = subject(turn);
for (let step = 0; step < 12; step++) console.log(step !== turn ? walk.next(step) : turn % 2 ? walk.return(9) : walk.throw(9));`,
  },
};

function subject(common) {
  const { dice } = common;
  const { head, returns, run, ...frame } =
    FORMS[dice.pick(["plain", "plain", "plain", "async", "generator", "generator"])];
  const outer = insideFunction(topLevel(common), { ...frame, returns: true, depth: 3, mayShrink: true });
  const own = dice.chance(0.4) ? [{ name: "own", type: "number[]" }] : [];
  const scope = withNumbers({ ...outer, arrays: [...outer.arrays, ...own, ...own] }, ["given", "sum"], true);
  const consumers = dice.several(1, 3, () => {
    const text = dice.choose(CONSUMERS, scope);
    return dice.chance(0.5) ? guarded(text) : text;
  });
  const body = [
    "let sum: number = 0;",
    ...own.map(() => `const own: number[] = [3, ${dice.pick(["4", "given"])}];`),
    ...consumers,
    ...statements(scope, 0, 1),
    "return sum;",
  ];
  return [
    `${head} subject(given: number): ${returns} ${braces(body)}`,
    `for (let turn = 0; turn < 4; turn++) ${guarded(run)}`,
    `for (const each of later) ${guarded("console.log(each, each());")}`,
    `console.log(box, ${[...common.globals.numbers, ...common.globals.arrays.map(({ name }) => name)].join(", ")});`,
  ];
}

export function generateSequences(random, without) {
  const dice = new Dice(random, without);
  const { year, ...targetOptions } = pickTarget(dice);
  const trusts = dice.chance(0.55);
  const hasLibrary = dice.chance(0.3);
  const hasRuntime = dice.chance(0.25);
  let serial = 0;
  const common = {
    dice,
    year,
    trusts,
    hasRuntime,
    isShared: hasLibrary,
    mayShrink: !trusts,
    publishes: hasLibrary && dice.chance(0.4),
    globals: { numbers: hasLibrary ? [] : ["total"], arrays: [] },
    generators: [],
    callbacks: [],
    nextName: (stem) => `${stem}${serial++}`,
  };
  const types = ["number[]", dice.pick(["number[]", "number[]", "Float64Array", "Uint8Array"])];
  const declarations = [
    ...Object.entries(HELPERS).map(([name, text]) => ({ name, text })),
    ...types.map((type) => arrayDeclaration(common, type)),
    ...dice.several(0, 2, () => namedCallback(common)),
    ...dice.several(0, 3, () => (dice.chance(0.2) ? iterableClass : generatorFunction)(common)),
  ];
  common.globals.numbers = ["total"];
  const library = declarations.map(({ text }) => text).join("\n");
  const imports = `import { ${declarations.map(({ name }) => name).join(", ")} } from "./lib.js";`;
  const main = ["let total: number = 2;", hasLibrary ? imports : library, ...subject(common)].join("\n");
  const header = hasRuntime ? RUNTIME_IMPORT : "";
  return {
    options: {
      ...targetOptions,
      ...(year === 5 && { downlevelIteration: true }),
      publishes: common.publishes,
      auto: dice.pick([false, true, "all", "all"]),
      ...(trusts && { trust: "types" }),
      wellTyped: true,
    },
    files: {
      ...(hasRuntime && { "runtime.ts": RUNTIME }),
      ...(hasLibrary && { "lib.ts": header + library }),
      "main.ts": header + main,
    },
  };
}
