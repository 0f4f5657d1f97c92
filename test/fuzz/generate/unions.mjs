// Programs that call methods on a value of one of several classes, as users of `Result` and `Option` types do.
import { Dice } from "./dice.mjs";
import { braces, guarded } from "./syntax.mjs";
import { pickTarget } from "./targets.mjs";

const SUPPORT = [
  "export const kept: any[] = [];",
  "export function seen(x: any) { console.log(x); return x; }",
  "/* @inline never */ export function opaque(x: any) { return x; }",
  "/* @inline never */ export function patch(x: any) { if (x) x.size = () => 99; return 1; }",
];

function number(at, depth = 1) {
  const { dice, numbers } = at;
  if (depth === 0 || dice.chance(0.4)) return dice.pick([...numbers, String(dice.between(0, 9))]);
  const operand = () => number(at, depth - 1);
  return dice.chance(0.2) ? `seen(${operand()})` : `(${operand()} ${dice.pick(["+", "*", "-"])} ${operand()})`;
}

const test = (at) => `${at.dice.pick(at.numbers)} % ${at.dice.between(2, 3)} ${at.dice.pick(["===", "!=="])} 0`;
const made = (at) => `new ${at.dice.pick(at.classes)}(${number(at)})`;

/** What may spoil a guess: the object is shown to other code, or is none of ours. */
const spoil = (at, ...choices) => (at.dice.chance(at.mischief) ? at.dice.pick(choices) : undefined);

function members(common) {
  const { dice } = common;
  const at = { ...common, numbers: ["this.value"] };
  const taking = { ...at, numbers: ["this.value", "k"] };
  const opening = () => spoil(at, "kept.push(this);", "patch(this);", `if (${test(at)}) throw this;`) ?? "";
  return [
    `size(k: any = 1): any { ${opening()} return ${dice.pick([number(taking), "this.rank + k", "k"])}; }`,
    spoil(at, "") ?? `get rank(): any { return ${number(at)}; }`,
    `bump(k: any): any { ${dice.pick(["this.value += k;", "this.value++;", ""])} return this; }`,
    `map(f: any): any { ${opening()} return ${dice.pick(["this", `new ${dice.pick(at.classes)}(f(this.value))`])}; }`,
    `then(f: any): any { return ${dice.pick(["this", "f(this.value)", "f(this.size(2))"])}; }`,
    `take(): any { ${dice.pick([`if (${test(at)}) throw new RangeError();`, "", ""])} return this.size(); }`,
  ];
}

function classDeclaration(at, name, index) {
  const { dice } = at;
  const base = index > 0 && dice.chance(0.4) ? dice.pick(at.classes.slice(0, index)) : undefined;
  const own = members(at).filter(() => !base || dice.chance(0.5));
  const extra = dice.chance(0.3) ? `extra${index} = ${index};` : "";
  const construct = base ? "" : "constructor(public value: any) {}";
  const odd = spoil(at, "static [Symbol.hasInstance]() { return seen(true); }", "size2 = kept.push(this);") ?? "";
  return `export class ${name}${base ? ` extends ${base}` : ""} ${braces([extra, construct, odd, ...own])}`;
}

function instance(at, depth) {
  const { dice } = at;
  const inner = { ...at, numbers: [...at.numbers, "x"] };
  const stranger = spoil(at, "null", `opaque(${made(at)})`, "{ size: () => 5, rank: 6 }");
  if (stranger) return `(${test(at)} ? ${stranger} : ${made(at)})`;
  const forms = [
    () => `(${test(at)} ? ${made(at)} : ${made(at)})`,
    () => `choose(${number(at)})`,
    ...at.holders.map((name) => () => name),
  ];
  const links = [
    () => `bump(${number(at)})`,
    () => `map((x: any) => ${number(inner)})`,
    () => `then((x: any) => ${instance(inner, 0)})`,
  ];
  return depth > 0 && dice.chance(0.5) ? `${instance(at, depth - 1)}.${dice.pick(links)()}` : dice.pick(forms)();
}

function question(at) {
  const { dice } = at;
  const receiver = instance(at, 2);
  const holder = dice.pick([...at.holders, "kept[0]"]);
  const argument = spoil(at, `patch(${holder})`, `...[${number(at)}]`, `(kept.push(${holder}), 1)`) ?? number(at);
  const reassigning = holder === "carried" ? [`.size((carried = ${made(at)}, 2))`] : [];
  const asked = dice.pick([`.size(${argument})`, ".rank", ".take()", "?.size()", ".value", ...reassigning]);
  return dice.chance(0.1) ? `+(${receiver} instanceof ${dice.pick(at.classes)})` : receiver + asked;
}

const STATEMENTS = {
  ask: [4, (at) => `sum += ${question(at)};`],
  branch: [2, (at) => `if (${question(at)} > 2) sum += ${question(at)}; else sum -= ${question(at)};`],
  carry: [2, (at) => (at.holders.includes("carried") ? `carried = ${instance(at, 1)};` : undefined)],
  change: [1, (at) => `${instance(at, 0)}.bump(${number(at)});`],
  attempt: [1, (at) => guarded(`sum += ${question(at)};`)],
  escape: [1, (at) => `if (i === 3) kept.push(${instance(at, 0)});`],
  name: [
    3,
    (at) => {
      const [name, value] = [`held${at.holders.length}`, instance(at, 1)];
      at.holders.push(name);
      return `const ${name}: any = ${value};`;
    },
  ],
};

export function generateUnions(random, without) {
  const dice = new Dice(random, without);
  const { target, module, downlevelIteration } = pickTarget(dice);
  const useDefineForClassFields = dice.chance(0.5);
  const classes = ["A", "B", "C"].slice(0, dice.between(2, 3));
  const common = { dice, classes, mischief: dice.pick([0, 0, 0.02, 0.1]), numbers: ["n"], holders: [] };
  const library = [
    ...SUPPORT,
    ...classes.map((name, index) => classDeclaration(common, name, index)),
    `export function choose(n: any): any { if (${test(common)}) return ${made(common)}; return ${made(common)}; }`,
  ];
  const carries = dice.chance(0.3);
  const inLoop = { ...common, numbers: ["i", "n"], holders: carries ? ["carried"] : [] };
  const body = [
    "let sum: any = 0;",
    carries ? `let carried: any = ${instance(common, 0)};` : "",
    `for (let i = 0; i < 5; i++) ${braces(dice.several(1, 4, () => dice.choose(STATEMENTS, inLoop)))}`,
    "return sum;",
  ];
  const main = [
    `/* @inline never */ function subject(n: any) ${braces(body)}`,
    ...[0, 1, 2].map((n) => guarded(`console.log(subject(${n}));`)),
    "console.log(kept);",
  ];
  const imports = `import { kept, seen, opaque, patch, choose, ${classes.join(", ")} } from "./lib0.js";`;
  const files = dice.chance(0.3)
    ? { "lib0.ts": library.join("\n"), "main.ts": [imports, ...main].join("\n") }
    : { "main.ts": [...library, ...main].join("\n") };
  const auto = dice.pick([true, true, "all"]);
  return { options: { target, module, downlevelIteration, useDefineForClassFields, auto }, files };
}
