// Functions that keep the promise of `@effects(readnone)`, and calls that a build may drop, merge or hoist.
import { expression, operand } from "./expressions.mjs";
import { pickReference } from "./scope.mjs";
import { braces } from "./syntax.mjs";

// None of these converts an operand, throws or makes an object, so they may be given anything.
const TOTAL = [
  'return typeof a === "number" ? a * 2 + 1 : 0;',
  'if (typeof a !== "number" || typeof b !== "number") return -1; return a - b;',
  "return a === b;",
  "return a ? b : a;",
  'let c = 0; for (let x = 0; x < 3; x++) c += a === x ? 5 : 1; return typeof b === "string" ? -c : c;',
];

/**
 * The others are pure only for the `inputs` of their group. A call that throws may be dropped, so the `guard` keeps
 * each such call from running. `change` alters an input in place.
 */
const GROUPS = [
  {
    bodies: ["return a & 255n;", "return 1n + a;", "return a * a - 1n;", "return 7n / (a - 2n) + 1n;"],
    inputs: ["7n", "undefined", "undefined", "1"],
    guard: 'typeof input === "bigint"',
  },
  {
    bodies: ["return JSON.parse(a);", "return a.toUpperCase();", "return BigInt(a);", "return `${a}!`.repeat(2);"],
    inputs: ['"12"', "null", 'Symbol("s")'],
    guard: 'typeof input === "string"',
  },
  {
    bodies: [
      "return TABLE[a].width;",
      'if (a > 0) throw "range"; return a;',
      "return (1).toFixed(a * 99);",
      "return [a][a].valueOf();",
    ],
    inputs: ["0", "7", "7"],
    guard: "input < 1",
  },
  {
    bodies: [
      "return a.x;",
      'return "z" in a;',
      "return JSON.stringify(a);",
      "return `${a}`;",
      "return +a;",
      "return a == 1;",
      "return Math.max(a, 0);",
      'return Reflect.has(a, "z");',
      "const { x } = a; return x;",
      "const b = a; return b.length;",
      'let c = ""; for (const key in a) c += key; return c;',
    ],
    inputs: ["Object.assign([1], { x: 1 })", "Object.assign([1], { x: 1 })", "null"],
    guard: "input !== null",
    change: "if (input) { input.z = input.x++; input[0]++; input.push(...(input[0] > 2 ? [4] : [])); }",
  },
  {
    bodies: [
      "return [a, a];",
      "return { x: a };",
      "return () => a;",
      "return /a/;",
      "return new Map();",
      "return Array.of(a);",
      "return `${a}`.split(``);",
      "return Symbol();",
      "return a ? [a] : null;",
    ],
    inputs: ["1", "2"],
  },
];

export function pureDeclaration(at, binding, prefix) {
  const { dice } = at;
  const start = `/* ${dice.chance(0.3) ? "@inline always " : ""}@effects(readnone) */ ${prefix}function ${binding.name}`;
  if (dice.chance(0.35) || !dice.allows("readnone")) {
    const parameters = [{ kind: "value" }, { kind: "value" }];
    const isMarked = start.includes("always") || dice.chance(0.3);
    Object.assign(binding, { kind: "function", parameters, returns: "value", isPure: true, isHoisted: true, isMarked });
    return `${start}(a, b) { ${dice.pick(TOTAL)} }`;
  }
  const group = dice.pick(GROUPS);
  const table = `table_${binding.name}`;
  const body = dice.pick(group.bodies.filter((text) => !usesHiddenGlobal(at, text)));
  binding.pureGroup = group;
  const data = body.includes("TABLE") ? `const ${table} = [{ width: 3 }];\n` : "";
  return `${data}${start}(a) { ${body.replace("TABLE", table)} }`;
}

function usesHiddenGlobal({ scope }, text) {
  return text.match(/\b(Math|Object|undefined)\b/g)?.some((name) => scope.lookUp(name));
}

/** Calls with one input, in a loop or in a row. Nothing else can name the input, so it stays within its group. */
export function guardedPureCalls(at) {
  const { dice } = at;
  const found = pickReference(at, ({ pureGroup }) => pureGroup);
  if (!found) return undefined;
  const { inputs, guard, change } = found.binding.pureGroup;
  if (usesHiddenGlobal(at, inputs.join())) return undefined;
  const flat = { ...at, depth: 0 };
  const called = `${found.text}(input)`;
  const use = () =>
    guard
      ? dice.pick([
          `if (${guard}) console.log(${called});`,
          `console.log(${guard} ? ${called} : 0);`,
          `console.log(${guard} && ${called});`,
        ])
      : `console.log(${called});`;
  const between = change && dice.chance(0.7) ? change : `console.log(${expression(flat, "value")});`;
  const body = dice.pick([
    () => `for (let turn = 0; turn < ${dice.pick([0, 2, 2, 2])}; turn++) ${braces([use(), between])}`,
    () => `${guard ? `if (${guard}) ` : ""}${braces([`console.log(${called});`, between, `console.log(${called});`])}`,
  ])();
  const input = `${operand(flat, "value")} ? ${dice.pick(inputs)} : ${dice.pick(inputs)}`;
  return braces([`${dice.pick(["const", "let"])} input = ${input};`, body]);
}
