// Programs whose records may be missing: they pass through `&&`, `||`, `??` and `?.`, lie inside others, and now and then escape.
import { Dice } from "./dice.mjs";
import { braces, guarded } from "./syntax.mjs";
import { pickTarget } from "./targets.mjs";

const SUPPORT = [
  "const kept: any[] = [];",
  "function seen(x: any) { console.log(x); return x; }",
  // It shows the object's identity, and changes it and its parts behind the caller's back.
  "/* @inline never */ function keep(it: any): any {",
  "  console.log(it); kept.push(it);",
  "  for (const part of [it, it?.from, it?.to]) if (typeof part === 'object' && part) part.x += 100;",
  "  return 7;",
  "}",
  "/* @inline never */ function opaque(x: any) { return x; }",
  "class Point { constructor(public x: any, public y: any) {} sum() { return this.x + this.y; } }",
  "class Line { x: any = 1; constructor(public from: any, public to: any) {} sum() { return this.x + (this.to?.y ?? 2); } }",
];

const KINDS = ["point", "line"];

function number(at, depth = 1) {
  const { dice } = at;
  if (depth === 0 || dice.chance(0.4)) return dice.pick([...at.numbers, String(dice.between(0, 9))]);
  if (dice.chance(0.15)) return `seen(${number(at, 0)})`;
  return dice.chance(0.4) ? read(at) : `(${number(at, depth - 1)} ${dice.pick(["+", "*"])} ${number(at, 0)})`;
}

const holdersOf = (at, kind) => at.holders.filter((holder) => holder.kind === kind).map(({ name }) => name);
const anyHolder = ({ dice, holders }) => (holders.length > 0 ? dice.pick(holders) : undefined);
const condition = ({ dice, numbers }) =>
  `${dice.pick(numbers)} % ${dice.between(2, 4)} ${dice.pick(["===", "!==", "!=="])} 0`;

/** A holder, or a record inside one. */
function place(at, dot = ".") {
  const holder = anyHolder(at);
  const isInside = holder?.kind === "line" && at.dice.chance(0.6);
  return isInside ? holder.name + dot + at.dice.pick(["from", "to"]) : holder?.name;
}

function presence(at, name) {
  const comparison = () => `${name} ${at.dice.pick(["!==", "!==", "!="])} ${at.dice.pick([...at.absences, "null"])}`;
  return at.dice.chance(0.6) ? name : comparison();
}

function test(at, depth = 1) {
  const { dice } = at;
  const name = place(at, "?.");
  if (depth > 0 && dice.chance(0.3)) return `(${test(at, 0)} ${dice.pick(["&&", "||"])} ${test(at, depth - 1)})`;
  return name && dice.chance(0.6) ? `${dice.pick(["", "", "!"])}(${presence(at, name)})` : condition(at);
}

function read(at) {
  const { dice } = at;
  const [name, key] = [
    place(at, dice.chance(0.8) ? "?." : "."),
    dice.pick(["x", "x", "y", ...(at.hasClasses ? ["sum()"] : [])]),
  ];
  if (!name) return number(at, 0);
  const forms = [
    `(${name}?.${key} ?? ${number(at, 0)})`,
    `(${name}?.${key} ?? ${number(at, 0)})`,
    `(${presence(at, name)} ? ${name}.${key} : 3)`,
    `(${name} && ${name}.${key})`,
  ];
  return dice.chance(0.08) ? `${name}.${key}` : dice.pick(forms);
}

function made(at, kind) {
  const [first, second] =
    kind === "point" ? [number(at), number(at, 0)] : [record(at, "point", 0), record(at, "point", 1)];
  if (at.hasClasses) return `new ${kind === "point" ? "Point" : "Line"}(${first}, ${second})`;
  if (kind === "line") return `({ x: 1, from: ${first}, to: ${second} })`;
  return at.dice.chance(0.1) ? `({ x: ${first} })` : `({ x: ${first}, y: ${second} })`;
}

function record(at, kind, depth = 2) {
  const { dice } = at;
  const names = holdersOf(at, kind);
  if (dice.chance(at.mischief)) return dice.pick([`opaque(${made(at, kind)})`, "kept[0]", "opaque(0)"]);
  if (depth === 0) return names.length > 0 && dice.chance(0.6) ? dice.pick(names) : made(at, kind);
  const inner = () => record(at, kind, depth - 1);
  const forms = [
    () => made(at, kind),
    () => `(${test(at)} ? ${inner()} : ${dice.pick(at.absences)})`,
    () => `(${at.absences.includes("false") ? test(at) : (place(at, "?.") ?? inner())} && ${inner()})`,
    () => `(${inner()} ${dice.pick(["||", "??"])} ${inner()})`,
    ...(at.makers.includes(kind) ? [() => `${kind}(${number(at, 0)})`, () => `${kind}(${number(at, 0)})`] : []),
    ...(kind === "point" ? holdersOf(at, "line").map((line) => () => `${line}?.to`) : []),
  ];
  return dice.pick(forms)();
}

const escape = (at) =>
  place(at, at.dice.pick([".", "?."])) && `keep(${at.dice.chance(0.7) ? anyHolder(at).name : place(at, "?.")})`;
const rarely = (at) => at.dice.pick(["i === 3", "i % 3 === 1", `${test(at, 0)} && i > 2`]);
const block = (at) => {
  const inner = { ...at, holders: [...at.holders], depth: at.depth - 1 };
  return at.dice.several(1, 3, () => at.dice.choose(STATEMENTS, inner)).join("\n");
};

function declare(at) {
  const { dice } = at;
  const [kind, isMutable] = [dice.pick(KINDS), dice.chance(0.3)];
  const [name, value] = [`held${at.count.next++}`, record(at, kind)];
  at.holders.push({ name, kind, isMutable });
  return `${isMutable ? "let" : "const"} ${name}: any = ${value};`;
}

const withHolder = (make) => (at) => (at.holders.length > 0 ? make(at, anyHolder(at)) : undefined);
const nested = (make) => (at) => (at.depth > 0 ? make(at) : undefined);

const STATEMENTS = {
  declare: [3, declare],
  read: [5, (at) => `sum += ${read(at)};`],
  escape: [3, withHolder((at) => `if (${rarely(at)}) { ${escape(at)}; ${at.dice.pick(["", "", "continue;"])} }`)],
  name: [2, (at) => `{ const size: any = ${read(at)}; sum += size; sum *= 2; sum -= size; }`],
  give: [1, withHolder((at, { name }) => `if (i === 4 && ${test(at)}) return ${name};`)],
  leave: [1, withHolder((at, { name }) => `if (!(${presence(at, name)})) continue;`)],
  assign: [
    3,
    withHolder((at, { name, kind, isMutable }) =>
      isMutable ? `${name} ${at.dice.pick(["=", "=", "??=", "||=", "&&="])} ${record(at, kind)};` : undefined,
    ),
  ],
  write: [
    1,
    withHolder((at) => {
      const [name, value] = [place(at), at.dice.chance(0.3) ? `${rarely(at)} ? ${escape(at)} : 1` : number(at)];
      return `if (${name}) ${name}.x ${at.dice.pick(["=", "+="])} ${value};`;
    }),
  ],
  pattern: [
    1,
    withHolder((at, { name }) => {
      const fallback = at.dice.pick(["", "", ` = ${escape(at)}`]);
      return `if (${presence(at, name)}) { const { y${fallback}, x } = ${name}; sum += x + y; }`;
    }),
  ],
  closure: [0.2, withHolder((at) => `later = () => ${read({ ...at, numbers: ["n"] })};`)],
  branch: [2, nested((at) => `if (${test(at)}) { ${block(at)} } else { ${at.dice.chance(0.5) ? block(at) : ""} }`)],
  loop: [1, nested((at) => `for (let turn = 0; turn < 2; turn++) { ${block(at)} }`)],
  attempt: [1, nested((at) => `try { ${block(at)} } ${at.dice.pick(["catch", "finally"])} { sum += ${read(at)}; }`)],
};

/** A function that may give a record of the kind, and may return early. */
function maker(common, kind) {
  const { dice } = common;
  const at = { ...common, holders: [], numbers: ["k"] };
  const opening = dice.several(0, 2, () =>
    dice.chance(0.5) ? `if (!(${test(at)})) return ${dice.pick(at.absences)};` : declare(at),
  );
  const text = `function ${kind}(k: any): any ${braces([...opening, `return ${record(at, kind, 1)};`])}`;
  common.makers.push(kind);
  return dice.pick(["", "/* @inline always */ "]) + text;
}

export function generateOptionals(random, without) {
  const dice = new Dice(random, without);
  const { target, module, downlevelIteration } = pickTarget(dice);
  const common = {
    dice,
    count: { next: 0 },
    makers: [],
    hasClasses: dice.chance(0.4),
    mischief: dice.pick([0, 0, 0, 0.05]),
    absences: dice.pick([["null"], ["undefined"], ["false"], ["null", "undefined"], ["null", "false"]]),
  };
  const makers = KINDS.map((kind) => maker(common, kind));
  const outside = { ...common, holders: [], numbers: ["n"], depth: 2 };
  const carried = dice.several(0, 1, () => declare(outside));
  const at = { ...outside, holders: [...outside.holders], numbers: ["i", "i", "n"] };
  const body = [
    "let sum: any = 0, later: any;",
    ...carried,
    `for (let i = 0; i < 6; i++) ${braces([declare(at), ...dice.several(2, 5, () => dice.choose(STATEMENTS, at)), "console.log(sum);"])}`,
    `return [sum, later?.(), ${read(outside)}];`,
  ];
  const main = [
    ...SUPPORT,
    ...makers,
    `/* @inline never */ function subject(n: any) ${braces(body)}`,
    ...[0, 1, 2].map((n) => guarded(`console.log(subject(${n}));`)),
    "for (const it of kept) console.log(it);",
    "export {};",
  ];
  const options = { target, module, downlevelIteration, auto: dice.pick([true, "all", "all"]) };
  return { options, files: { "main.ts": main.join("\n") } };
}
