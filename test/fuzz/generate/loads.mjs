// Loops that read and write fields and elements through aliases, under `trust` or on a frozen class.
import { Dice } from "./dice.mjs";
import { braces, guarded } from "./syntax.mjs";
import { pickTarget } from "./targets.mjs";

const SUPPORT = `/* @frozen */ class Cell {
  next: Cell = this;
  spare: Cell | null = null;
  items: number[] = [1, 2, 3];
  bytes: Uint8Array = new Uint8Array(3);
  constructor(public x: number, public y: number) {}
  /* @inline always */ size(): number { return this.x; }
  /* @inline always */ grow(by: number): Cell { this.y = by; return this; }
  /* @inline always */ idle(): number { return 1; }
}
/* @inline always */ function same(value: number): number { return value; }
/* @inline always */ function holds(cell: Cell, wanted: number): boolean {
  for (let i: number = 0; i < 3; i++) if (cell.items[i] === wanted) return true;
  return false;
}
/* @effects(readnone) */ function triple(value: number): number { return value * 3; }
/* @inline never */ function poke(cell: Cell): number { cell.x = (cell.x + 1) % 4; cell.items = [7, 8, 9]; return 1; }`;

function cell(at) {
  const name = at.dice.pick(at.cells);
  return at.dice.chance(0.25) ? `${name}.next` : name;
}

const index = ({ dice, counters }) =>
  dice.pick(["0", "1", ...counters.map((name) => `${name} % 3`), "slot", "slot + 1"]);
const field = (at) => `${cell(at)}.${at.dice.pick(["x", "y"])}`;
const element = (at) => `${cell(at)}.${at.dice.pick(["items", "bytes"])}[${index(at)}]`;

const search = (at) => `${at.dice.pick(["", "!"])}holds(${cell(at)}, ${at.dice.pick(["n", "last", "2"])})`;

const NUMBERS = {
  field: [8, field],
  element: [3, element],
  length: [1, (at) => `${cell(at)}.items.length`],
  name: [3, ({ dice, counters }) => dice.pick(["n", "last", "2", ...counters])],
  method: [2, (at) => `${cell(at)}.${at.dice.pick(["size()", "idle()", "grow(n).size()"])}`],
  pure: [1, ({ dice, counters }) => `triple(${dice.pick(["n", "last", "slot", ...counters])})`],
  math: [1, ({ dice, counters }) => `(Math.sqrt(${dice.pick(["n", "last", "slot", ...counters])}) | 0)`],
  search: [1, (at) => `(${search(at)} ? 1 : 0)`],
  optional: [1, (at) => `(${cell(at)}.spare?.x ?? 0)`],
  choice: [1, (at) => `(${test(at)} ? ${field(at)} : 1)`],
};

const number = (at) => at.dice.choose(NUMBERS, at);
const test = (at) => `${number(at)} ${at.dice.pick(["===", "!==", "<"])} ${at.dice.pick(["n", "last", field(at)])}`;
const block = (at) => braces(at.dice.several(1, 3, () => at.dice.choose(STATEMENTS, { ...at, depth: at.depth - 1 })));

function loop(outer) {
  const { dice, counters } = outer;
  if (outer.depth <= 0) return undefined;
  const name = `i${counters.length}`;
  const at = { ...outer, counters: [...counters, name] };
  const bound = dice.pick(["n", "2", `${cell(outer)}.bytes.length`, `${cell(outer)}.items.length`]);
  const body = block(at);
  const header = dice.pick([
    `for (let ${name}: number = 0; ${name} < ${bound}; ${name}++)`,
    `for (let ${name}: number = 0; ${name} !== n; ${name}++)`,
    `for (let ${name}: number = ${bound} - 1; ${name} >= 0; ${name}--)`,
    `for (let ${name}: number = 0, end: number = ${bound}; ${name} < end; ${name}++)`,
    `for (let ${name}: number = 0; ${name} !== 3 && ${test(outer)}; ${name}++)`,
    `for (const ${name} of ${cell(outer)}.items.slice(0, n))`,
    undefined,
  ]);
  return header
    ? `${name}: ${header} ${body}`
    : `{ let ${name}: number = 0; ${name}: do ${body} while (++${name} < n); }`;
}

function leave(at) {
  const { dice, counters } = at;
  const jumps = counters.flatMap((name) => [`break ${name};`, `continue ${name};`]);
  const first = dice.chance(0.5) ? dice.choose(STATEMENTS, { ...at, depth: 0 }) : "";
  return `if (${dice.pick([test, test, search])(at)}) { ${first} ${dice.pick([...jumps, ...jumps, `return ${number(at)};`, "throw last;"])} }`;
}

const STATEMENTS = {
  add: [6, (at) => `sum = (sum * 3 + ${number(at)}) % 1009;`],
  keep: [5, (at) => `last = ${number(at)};`],
  store: [3, (at) => `${field(at)} ${at.dice.pick(["=", "=", "^="])} ${number(at)};`],
  storeElement: [2, (at) => `${element(at)} = ${at.dice.pick([number(at), "300"])};`],
  append: [1, (at) => `${cell(at)}.items[3] = 4;`],
  relink: [1, (at) => `${at.dice.pick(["moving", `${cell(at)}.next`])} = ${cell(at)};`],
  move: [1, () => "slot = 1 - slot;"],
  call: [1, (at) => `poke(${cell(at)});`],
  branch: [2, (at) => (at.depth > 0 ? `if (${at.dice.pick([test, test, search])(at)}) ${block(at)}` : undefined)],
  narrow: [1, (at) => (at.depth > 0 ? `if (maybe !== null) ${block({ ...at, cells: ["maybe"] })}` : undefined)],
  leave: [2, (at) => (at.depth > 0 ? leave(at) : undefined)],
  attempt: [1, (at) => (at.depth > 0 && at.mayCatch ? `try ${block(at)} catch { sum += ${number(at)}; }` : undefined)],
  loop: [3, loop],
};

export function generateLoads(random, without) {
  const dice = new Dice(random, without);
  const { target, module, downlevelIteration } = pickTarget(dice);
  const trusts = dice.chance(0.7);
  const at = { dice, cells: ["a", "b", "moving"], counters: [], depth: 3, mayCatch: dice.chance(0.2) };
  const body = [
    "let sum: number = same(0), last: number = 0, slot: number = 0, moving: Cell = a;",
    ...dice.several(1, 3, () => dice.pick([loop, loop, block])(at)),
    `return sum + last + ${number(at)};`,
  ];
  // Only `trust` promises that a value is present.
  const receivers = ["first, second", "first, first", ...(trusts ? [] : ["first, null as any"])];
  const runs = receivers.flatMap((pair) =>
    ["0, null", "2, first", "3, null"].map((rest) =>
      guarded(`console.log(run((first, second) => subject(${pair}, ${rest})));`),
    ),
  );
  const main = [
    SUPPORT,
    `/* @inline never */ function subject(a: Cell, b: Cell, n: number, maybe: Cell | null): number ${braces(body)}`,
    `function run(action: (first: Cell, second: Cell) => number): number {
  const first = new Cell(0, 2), second = new Cell(3, 1);
  first.next = first.spare = second;
  try { return action(first, second); }
  finally { for (const each of [first, second]) console.log(each.x, each.y, each.items.join(), each.bytes[0], each.bytes[1]); }
}`,
    ...runs,
    "export {};",
  ];
  return {
    options: { target, module, downlevelIteration, auto: dice.chance(0.5), ...(trusts && { trust: "types" }) },
    files: { "main.ts": main.join("\n") },
  };
}
