// Classes whose declared fields are assigned late, and every way in which other code may look at one before that.
import { Dice } from "./dice.mjs";
import { braces, guarded } from "./syntax.mjs";
import { pickTarget } from "./targets.mjs";

const SUPPORT = [
  "export const kept: any[] = [];",
  "/* @inline never */ export function peek() { for (const each of kept) console.log(typeof each === 'function' ? each() : each); return 1; }",
  "/* @inline never */ export function show(x: any) { console.log(x); return 2; }",
  "/* @inline never */ export function fail(x: any): any { if (x) throw new RangeError(); return 3; }",
  "function define(o: any, k: any, value?: any) { k in o ? Object.defineProperty(o, k, { value, writable: true, enumerable: true, configurable: true }) : (o[k] = value); }",
  "export const curious: any = { valueOf: peek };",
];
const PLACEHOLDERS = ["this.u = void 0;", 'define(this, "u");', 'define(this, "u", null);'];
const KEYS = ["x", "y", "z", "w"];
const METHODS = ["reset", "set"];

const field = (at) => `this.${at.dice.pick(at.keys)}`;
const test = (at) => at.dice.pick(["a === 1", "b", "!a", "b === undefined"]);
const mischief = (at, ...choices) => (at.dice.chance(at.mischief) ? at.dice.pick(choices) : undefined);

function value(at) {
  return (
    mischief(at, field(at), `${field(at)} ?? 7`, "show(this)", "peek()", "fail(b)", "undefined", "this.size") ??
    at.dice.pick(["a", "b", "a * 0.5", "1.5", "-0", "a + b"])
  );
}

const store = (at) => `${field(at)} = ${value(at)};`;
const some = (at) => braces(at.dice.several(1, 2, () => statement({ ...at, depth: at.depth - 1 })));
const nested = (make) => (at) => (at.depth > 0 ? make(at) : undefined);
const call = (at) => at.methods.length > 0 && `${at.dice.pick(at.methods)}(a, ${value(at)})`;

const STATEMENTS = {
  store: [6, store],
  chain: [1, (at) => `${field(at)} = ${field(at)} = ${value(at)};`],
  pattern: [1, (at) => `[${field(at)}, ${field(at)} = ${value(at)}] = [a, b];`],
  branch: [2, nested((at) => `if (${test(at)}) ${some(at)}${at.dice.chance(0.7) ? ` else ${some(at)}` : ""}`)],
  shortCircuit: [1, (at) => `${test(at)} ${at.dice.pick(["&&", "||", "??"])} (${field(at)} = a);`],
  loop: [1, nested((at) => `for (let i = 0; i < 2; i++) { if (${test(at)}) break; ${some(at)} }`)],
  attempt: [1, nested((at) => `try { fail(b); ${some(at)} } ${at.dice.pick(["catch", "finally"])} ${some(at)}`)],
  label: [1, nested((at) => `out${at.depth}: { if (${test(at)}) break out${at.depth}; ${some(at)} }`)],
  leave: [1, (at) => `if (${test(at)}) ${mischief(at, "throw this;", ...at.returns) ?? "throw new RangeError();"}`],
  call: [3, (at) => (call(at) ? (mischief(at, `show(${call(at)});`) ?? `${call(at)};`) : undefined)],
  setter: [1, (at) => (at.methods.length > 0 ? "this.size = a;" : undefined)],
  placeholder: [1, (at) => `this.u = ${at.dice.pick(["void 0", "null", "a"])};`],
};

function statement(at) {
  const observer = mischief(
    at,
    "show(this);",
    "kept.push(this);",
    `kept.push(() => ${field(at)});`,
    `show(${field(at)});`,
    "show(this.u);",
    `${field(at)} ${at.dice.pick(["+=", "??=", "||="])} 1;`,
    `${field(at)}++;`,
    "show({ ...this });",
    "show(this.look?.());",
    "show((this?.look)?.());",
    "this.look = function (this: any) { return { ...this }; };",
    `delete this.${at.dice.pick(KEYS)};`,
    "peek();",
  );
  return observer ?? at.dice.choose(STATEMENTS, at);
}

function classDeclaration(common, name, base) {
  const { dice } = common;
  const own = KEYS.filter(() => dice.chance(0.6));
  const keys = [...own, "#p"];
  const inMethod = { ...common, keys, depth: 1, methods: [], returns: ["return;", "return this;"] };
  const methods = [...METHODS.map((each) => `this.${each}`), "this.#own", ...(base ? ["super.reset"] : [])];
  const returns = ["return;", "return {} as any;", "return new Proxy(this, { defineProperty: spy });"];
  const inConstructor = { ...inMethod, depth: 2, methods, returns };
  const body = (at) => [
    ...dice.several(0, 2, () => statement(at)),
    ...keys.flatMap((key) => (dice.chance(0.6) ? `this.${key} = ${value(at)};` : [])),
    ...dice.several(0, 1, () => statement(at)),
  ];
  const method = (key) =>
    `${key}(a?: any, b?: any): any ${braces([...body(inMethod), dice.pick(["", "return this;"])])}`;
  const declaration = (key) =>
    mischief(common, `${key}: any = show(this);`, `${key}: any = ${field(inMethod)};`, `${key} = 4;`) ??
    dice.pick([`${key}: number;`, `${key}: number;`, `${key}!: number;`, `${key}?: number;`, `${key};`, `${key}: {};`]);
  const access = dice.chance(0.3) ? () => dice.pick(["public ", "readonly ", ""]) : () => "";
  const fallback = (!base && mischief(common, " = show(this)", " = this.x")) || dice.pick(["", " = 2"]);
  const start = base ? [mischief(common, "kept.push(() => this);") ?? "", "super(a, b);"] : [];
  const [opening, closing] = dice.chance(0.3) ? [dice.pick(PLACEHOLDERS), "this.u = a;"] : ["", ""];
  const members = [
    ...keys.map(declaration),
    dice.pick(["", "", "look: any;", `look: any = () => ${field(inMethod)};`, "declare u: number;"]),
    dice.chance(0.9)
      ? `constructor(${access()}a: any, ${access()}b: any${fallback}) ${braces([...start, opening, ...body(inConstructor), closing])}`
      : "",
    ...METHODS.filter(() => !base || dice.chance(0.4)).map(method),
    method("#own"),
    dice.chance(0.5) ? `set size(a: any) { const b = 0; ${statement(inMethod)} }` : "",
    mischief(common, `get size(): any { return ${field(inMethod)}; }`, "set u(a: any) { show(a); }") ?? "",
    `tell${name}() { return #p in this && this.#p; }`,
  ];
  return `export class ${name}${base ? ` extends ${base}` : ""} ${braces(members)}`;
}

export function generateFields(random, without) {
  const dice = new Dice(random, without);
  const { target, module } = pickTarget(dice, dice.pick([2020, 2022, 2022, 2022, Infinity]));
  const useDefineForClassFields = dice.chance(0.85);
  const common = { dice, mischief: dice.pick([0, 0.02, 0.05, 0.15]) };
  const names = ["A", "B", "C"].slice(0, dice.between(1, 3));
  const baseOf = (index) => (index > 0 && dice.chance(0.8) ? dice.pick(names.slice(0, index)) : undefined);
  const library = [
    ...SUPPORT,
    "function spy(target: any, key: any, property: any) { show(property); return Reflect.defineProperty(target, key, property); }",
    ...names.map((name, index) => classDeclaration(common, name, baseOf(index))),
  ];
  const uses = names.flatMap((name) =>
    ["1, 0", "0, 1", "2.5", "curious, 0"].map((given) =>
      [
        guarded(`const made: any = new ${name}(${given}); console.log(made, made.tell${name}?.());`),
        guarded("peek();"),
        "kept.length = 0;",
      ].join("\n"),
    ),
  );
  const imports = `import { kept, peek, curious, ${names.join(", ")} } from "./lib0.js";`;
  const files = dice.chance(0.3)
    ? { "lib0.ts": library.join("\n"), "main.ts": [imports, ...uses].join("\n") }
    : { "main.ts": [...library, ...uses].join("\n") };
  return { options: { target, module, useDefineForClassFields, auto: true }, files };
}
