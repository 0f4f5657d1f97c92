// Programs that are dense in constant loops, tables, small arrays and generic routines.
import { Dice } from "../dice.mjs";
import { ALWAYS, braces, guarded, privatePrefix } from "../syntax.mjs";
import { pickTarget } from "../targets.mjs";
import { namedCallback, routine, routineCalls } from "./routines.mjs";
import { inside, localArray, statements } from "./statements.mjs";
import { value } from "./values.mjs";

const SUPPORT = {
  kept: "const kept: any[] = [];",
  later: "const later: any[] = [];",
  key: 'const key = ["buffer"].join();',
  seen: "function seen(x: any) { console.log(x); return x; }",
  boxed: "function boxed(x: any): any { return { valueOf: () => seen(x) }; }",
};

function table(scope, prefix) {
  const { dice } = scope;
  const name = scope.nextName("TABLE");
  const numbers = () => `[${dice.several(2, 3, () => dice.pick(["0", "1", "2", "1 + 1", "300", "-1.5"])).join(", ")}]`;
  const record = () => `{ a: ${dice.between(0, 2)}, b: ${dice.between(0, 2)} }`;
  const frozen = (text) => (dice.chance(0.25) ? `Object.freeze(${text})` : text);
  const [shape, text] = dice.pick([
    () => ["flat", frozen(numbers())],
    () => ["flat", `new ${dice.pick(["Uint8Array", "Float32Array"])}(${numbers()})`],
    () => ["rows", frozen(`[${dice.several(2, 3, () => frozen(numbers())).join(", ")}]`)],
    () => ["records", frozen(`[${dice.several(2, 2, record).join(", ")}]`)],
  ])();
  scope.tables.push({ name, shape });
  return `${prefix}const ${name}: any = ${text};`;
}

function functionScope(module, added) {
  return { ...inside(module, added), returns: true, calls: { left: 3 } };
}

/** A function whose loops depend on a count, and that works on its caller's array. */
function helper(module, prefix) {
  const { dice } = module;
  const name = module.nextName("helper");
  const scope = { ...functionScope(module, { arrays: ["given"] }), bounds: ["count"], depth: 2 };
  const body = [...statements(scope, 1, 3), `return ${value(scope)};`];
  module.functions.push((caller, depth) => {
    const count = dice.pick(["2", "3", ...caller.counters]);
    const array = dice.pick([...caller.arrays, `[${value(caller, depth)}, 1, 2]`]);
    return `${name}(n, ${count}, ${array})`;
  });
  module.exports.push(name);
  const marker = dice.pick([ALWAYS, ALWAYS, "/* @inline */ ", ""]);
  return `${marker}${prefix}function ${name}(n: any, count: any, given: any): any ${braces(body)}`;
}

const DECLARATIONS = { helper: [2, helper], routine: [3, routine] };

function openModule(common, isLibrary) {
  const hidden = isLibrary ? privatePrefix(common) : "";
  const module = { ...common, tables: [], constants: ["n"], variables: ["total"], hidden, named: ["seen"] };
  const lines = [
    `${hidden}let total: any = 0, fuel = 5;`,
    `${hidden}const n = 1;`,
    `${hidden}function spoil(list: any) { list[0] = list[1]; }`,
    ...common.dice.several(1, 2, () => table(module, common.dice.chance(0.15) ? "export " : hidden)),
    ...common.dice.several(0, 1, () => namedCallback(module, hidden)),
    ...common.dice.several(isLibrary ? 1 : 0, 2, () =>
      common.dice.choose(DECLARATIONS, module, isLibrary ? "export " : ""),
    ),
  ];
  return { module, lines };
}

export function generateUnrolling(random, without) {
  const dice = new Dice(random, without);
  const { year, ...targetOptions } = pickTarget(dice);
  const hasLibrary = dice.chance(0.4);
  let serial = 0;
  const common = {
    dice,
    year,
    publishes: hasLibrary && dice.chance(0.4),
    mischief: dice.pick([0, 0, 0.03, 0.15]),
    nextName: (stem) => `${stem}${serial++}`,
    ...{ depth: 0, counters: [], arrays: [], labels: [], callbacks: [], bounds: [], functions: [], exports: [] },
  };
  const files = {};
  let opening = Object.values(SUPPORT);
  if (hasLibrary) {
    files["lib0.ts"] = [...opening.map((line) => `export ${line}`), ...openModule(common, true).lines].join("\n");
    opening = [`import { ${[...Object.keys(SUPPORT), ...common.exports].join(", ")} } from "./lib0.js";`];
  }
  const { module, lines } = openModule(common, false);
  const scope = functionScope(module, { variables: ["sum"] });
  const body = [
    "let sum: any = 0;",
    ...dice.several(0, 2, () => localArray(scope)),
    ...routineCalls(scope),
    ...statements(scope, 1, 3),
  ];
  body.push(
    `console.log(sum, ${scope.arrays.flatMap((name) => [`${name}[0]`, `${name}[1]`, `${name}[2]`]).join(", ")});`,
  );
  const atTopLevel = dice.chance(0.2) ? statements({ ...inside(module), calls: { left: 1 } }, 1, 2) : [];
  files["main.ts"] = [
    ...opening,
    ...lines,
    `/* @inline never */ function subject(n: any) ${braces(body)}`,
    ...[0, 1, 2].map((n) => guarded(`console.log(subject(${n}));`)),
    ...(atTopLevel.length > 0 ? [guarded(atTopLevel.join("\n"))] : []),
    `for (const each of later.slice(0, 40)) ${guarded("console.log(each());")}`,
    "console.log(total, kept);",
    "export {};",
  ].join("\n");
  return { options: { ...targetOptions, publishes: common.publishes, auto: dice.pick([false, true, "all"]) }, files };
}
