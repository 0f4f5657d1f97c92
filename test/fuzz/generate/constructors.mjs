// Constructors with rest parameters, with bases that do little, and with objects that they make and then replace.
import { Dice } from "./dice.mjs";
import { braces, guarded } from "./syntax.mjs";
import { pickTarget } from "./targets.mjs";

const SUPPORT = [
  "const kept: any[] = [];",
  "/* @inline never */ function show(x: any) { console.log(x, kept); return 2; }",
  "function twice(x: any) { const y = x + x; return y ? y : 0; }",
  "class Quiet { constructor(...args: any[]) { this.n = 0; if (args.length === 1) this.n = args[0]; } }",
  "class Loud { constructor() { show(0); } }",
];
const KEYS = ["p", "q", "r"];
const SLIGHT_PARAMETERS = ["a: any, b: any", "a = 1, b = -2", "public a: any, b = 3"];
const GIVEN = ["", "1", "undefined, 2", "0, 3, 4"];

const mischief = (at, ...choices) => (at.dice.chance(at.mischief) ? at.dice.pick(choices) : undefined);
const field = (at) => `this.${at.dice.pick(KEYS)}`;
const test = (at) => at.dice.pick([...at.values, ...at.values.map((each) => `!${each}`)]);
const fresh = (at) => `new ${mischief(at, "Loud()", "Quiet(show(1))") ?? at.dice.pick(["Quiet()", "Quiet(5)"])}`;
const value = (at) =>
  mischief(at, field(at), "show(this)", "show(1)") ?? at.dice.pick([...at.values, "7", `twice(${at.values[0]})`]);

function statement(at, depth) {
  const { dice } = at;
  const block = () => braces(dice.several(0, 3, () => statement(at, depth - 1)));
  const odd = mischief(at, "show(this);", "kept.push(this);", "return 1;", "return {};", ...at.oddities);
  if (odd || depth === 0 || dice.chance(0.5))
    return odd ?? dice.pick([`${field(at)} = ${value(at)};`, `${field(at)} = ${value(at)};`, "return;", "show(3);"]);
  const forms = [
    () => `if (${test(at)}) ${block()}`,
    () => `if (${test(at)}) ${block()} else ${block()}`,
    () => `if (${test(at)}) throw new RangeError();`,
    () => `try ${block()} finally ${block()}`,
  ];
  return dice.pick(forms)();
}

/** A list of parameters, the statements that go with it, and the values that it gives. */
function signature(common) {
  const { dice } = common;
  if (dice.chance(0.4)) {
    const fallback = mischief(common, " = show(4)", " = this") ?? dice.pick(["", "", " = 6"]);
    return {
      ...common,
      parameters: `a: any, ${common.access ?? ""}b: any${fallback}`,
      opening: "",
      values: ["a", "b"],
      oddities: ["a = 9;"],
    };
  }
  const opening = dice.pick(["", "const [a, b = 8] = args;", "let [a, , b] = [...args];"]);
  const values = [...(opening ? ["a", "b"] : []), "args[0]", "args[1]", ...(dice.chance(0.4) ? ["args.length"] : [])];
  const oddities = ["args[0] = 9;", "args.length = 0;", "show(args);", "delete args[1];", "show(arguments.length);"];
  return {
    ...common,
    parameters: dice.pick(["...args: any[]", "first: any, ...args: any[]"]),
    opening,
    values,
    oddities,
  };
}

function classDeclaration(common, name, base) {
  const { dice } = common;
  const at = signature({ ...common, access: dice.pick(["", "", "public "]) });
  const isSlight = !base && dice.chance(0.8);
  const passed = dice.several(
    0,
    2,
    () => mischief(at, "show(5)") ?? dice.pick(at.opening || at.values[0] !== "a" ? ["1"] : ["a", "b", "1"]),
  );
  const body = [
    base ? `${mischief(at, "show(6);") ?? ""} super(${passed.join(", ")});` : "",
    at.opening,
    ...KEYS.flatMap((key) => (dice.chance(0.6) ? `this.${key} = ${fresh(at)};` : [])),
    ...dice.several(1, 4, () => statement(at, 2)),
  ];
  const slight = dice.several(0, 2, () => `${field(at)} = ${dice.pick(["a", "b", "1", "[]"])};`);
  const construct = isSlight
    ? dice.pick(["", ...SLIGHT_PARAMETERS.map((each) => `constructor(${each}) ${braces(slight)}`)])
    : `constructor(${at.parameters}) ${braces(body)}`;
  const members = [
    !base && dice.chance(0.5) ? "p: any; q: number; r = 1;" : "",
    dice.chance(base ? 0.5 : 0.1)
      ? dice.pick(["q: any;", "t = show(7);", "t = this.p;", "t: number;", "#s = 1;", "#m() {}"])
      : "",
    construct,
    mischief(at, "set p(x: any) { show(x); }", "static seen = show(this.title());") ?? "",
    `${base ? "override " : ""}label(): string { return "${name}"${base ? " + super.label()" : ""}; }`,
    base ? "" : "static title() { return 1; }",
  ];
  return `export class ${name}${base ? ` extends ${base}` : ""} ${braces(members)}`;
}

export function generateConstructors(random, without) {
  const dice = new Dice(random, without);
  const { target, module } = pickTarget(dice, dice.pick([2017, 2022, 2022, 2022, Infinity]));
  const common = { dice, mischief: dice.pick([0, 0.02, 0.05, 0.15]) };
  const names = ["A", "B", "C"];
  const at = signature(common);
  const plain = `export function plain(${at.parameters.replace("this", "1")}) ${braces([
    at.opening,
    mischief(at, ...at.oddities) ?? "",
    `return () => [${at.values.join(", ")}];`,
  ])}`;
  const main = [
    ...SUPPORT,
    ...names.map((name, index) => classDeclaration(common, name, index > 0 && dice.pick(names.slice(0, index)))),
    plain,
    ...GIVEN.flatMap((given) => [
      ...names.map((name) =>
        guarded(`const made = new ${name}(${given}); show([made, made.label?.(), made instanceof A]);`),
      ),
      guarded(`show(/* @inline never */ plain(${given})());`),
      "kept.length = 0;",
    ]),
    "console.log(plain.length, B.length, C.length, C.title());",
  ];
  const hot = [...names.map((name) => `${name}.constructor`), "plain"].map((name) => `main.ts#${name}`);
  const options = { target, module, useDefineForClassFields: dice.chance(0.7), auto: true, hot };
  return { options, files: { "main.ts": main.join("\n") } };
}
