import { expression, operand, target } from "./expressions.mjs";
import { iterable } from "./literals.mjs";
import { bindingPattern, planPattern } from "./patterns.mjs";
import { inNewScope } from "./scope.mjs";
import { labelled, substatement } from "./statements.mjs";
import { ALWAYS, braces } from "./syntax.mjs";

// Every loop ends: generated code may read a counter but never assigns it, and no list grows in place.

function declareCounter(at) {
  return at.scope.declareAny(at.dice, { kind: "value", isReady: true }).name;
}

function condition(at, count) {
  return at.dice.pick([
    () => `${count} < ${at.dice.between(0, 3)}`,
    () => `${count} < 2`,
    () => `${count} < (${operand(at, "value")} & 3)`,
    () => `${count} < 3 && ${operand(at, "value")}`,
    () => `(${expression(at, "value")}, ${count} < 2)`,
  ])();
}

/** Writes `loop(body)`, sometimes under a label that the body may jump to. */
function withBody(at, loop) {
  const inside = { ...at, jumps: [...at.jumps, "break", "continue"] };
  if (at.dice.chance(0.7)) return loop(substatement(inside));
  return labelled(inside, ["break", "continue"], (place) => loop(substatement(place)));
}

function forLoop(outer) {
  const at = inNewScope(outer);
  const counter = declareCounter(at);
  let declarators = `${counter} = 0`;
  if (at.dice.chance(0.3)) {
    const second = at.scope.declareAny(at.dice, { kind: "value", isMutable: true });
    // A bare `in` is not allowed here.
    declarators += `, ${second.name} = ${operand(at, "value")}`;
    second.isReady = true;
  }
  const steps = [`${counter}++`, ...at.dice.several(0, 1, () => expression(at, "value"))];
  const header = `let ${declarators}; ${condition(at, counter)}; ${steps.join(", ")}`;
  return withBody(at, (body) => `for (${header}) ${body}`);
}

function whileLoop(outer) {
  const at = inNewScope(outer);
  const counter = declareCounter(at);
  const test = condition(at, `${counter}++`);
  const testsFirst = at.dice.chance(0.6);
  const loop = withBody(at, (body) => (testsFirst ? `while (${test}) ${body}` : `do ${body} while (${test});`));
  return braces([`let ${counter} = 0;`, loop]);
}

function forEachLoop(outer) {
  const at = inNewScope(outer);
  const isMutable = at.dice.chance(0.3);
  const binding = at.scope.declareAny(at.dice, { kind: "value", isMutable });
  const source = at.dice.chance(0.8) ? `of ${iterable(at)}` : `in ${operand(at, "record")}`;
  binding.isReady = true;
  return withBody(at, (body) => `for (${isMutable ? "let" : "const"} ${binding.name} ${source}) ${body}`);
}

function destructuringLoop(outer) {
  const at = inNewScope(outer);
  const pattern = planPattern(at, at.dice.pick(["record", "list"]), {});
  const source = at.dice.several(1, 2, () => expression(at, pattern.kind)).join(", ");
  const header = `const ${bindingPattern(at, pattern)} of [${source}]`;
  return withBody(at, (body) => `for (${header}) ${body}`);
}

function assigningLoop(at) {
  const assigned = target(at, "value");
  return assigned && withBody(at, (body) => `for (${assigned} of ${iterable(at)}) ${body}`);
}

/** Closures made in each turn and called after the last, which shows whether turns share a variable. */
function collectingLoop(outer) {
  const at = inNewScope(outer);
  const counter = declareCounter(at);
  const loop = `for (let ${counter} = 0; ${counter} < 2; ${counter}++) saved.push(${expression(at, "callback")});`;
  return braces(["const saved = [];", loop, "for (const each of saved) console.log(each(1));"]);
}

/** A counting loop of nothing but arithmetic, whose header may be rewritten, and near misses of one. */
function mixingLoop(at) {
  const { dice } = at;
  const start = `turn = ${dice.pick(["0", "0", "0", "1", "-2", "-0", "0.1", '"1"', "null"])}`;
  const other = dice.pick(["extra = 1", "extra = 1", "extra = 1", "extra = turn", "extra = turn = 1"]);
  const test = dice.pick(["turn < last", "turn < last", "turn <= last", "last > turn"]);
  const jump = dice.pick(["", "", "if (turn === 1) continue;", "if (mixed & 4) break;"]);
  return braces([
    `let mixed = ${operand(at, "value")} | 0, seen = "", last = 0;`,
    `last = ${operand(at, "value")} & 3;`,
    "const stir = (x, y) => ((x << 3) ^ y) | 0;",
    `for (let ${start}, ${other}; ${test}; ${dice.pick(["turn++", "turn++", "++turn", "turn += 2"])})`,
    braces([jump, `mixed = ${ALWAYS}stir(mixed, extra);`, 'seen += mixed + " " + 1 / turn;']),
    "console.log(mixed, seen);",
  ]);
}

const LOOPS = {
  forLoop: [6, forLoop],
  whileLoop: [4, whileLoop],
  forEachLoop: [3, forEachLoop],
  destructuringLoop: [1, destructuringLoop],
  assigningLoop: [1, assigningLoop],
  collectingLoop: [1, collectingLoop],
  mixingLoop: [1, mixingLoop],
};

export function loop(at) {
  return at.dice.choose(LOOPS, at);
}
