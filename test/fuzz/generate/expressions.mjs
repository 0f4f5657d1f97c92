import { call, callReturning } from "./calls.mjs";
import { element } from "./jsx.mjs";
import { convertible, iterable, key, literal, primitive } from "./literals.mjs";
import { assignmentPattern } from "./patterns.mjs";
import { DATA_KINDS, pickKind, pickReference } from "./scope.mjs";
import { dottable, tight } from "./syntax.mjs";

const ARITHMETIC = ["+", "+", "+", "-", "-", "*", "*", "/", "%", "|", "&", "^", "<<", ">>", ">>>"];
const COMPARISONS = ["<", "<=", ">", ">=", "===", "!==", "==", "!="];
const LOGICAL = ["&&", "||", "??"];
const ASSIGNMENTS = ["=", "=", "=", "=", "=", "=", "&&=", "||=", "??="];
const VALUE_ASSIGNMENTS = [...ASSIGNMENTS, "+=", "+=", "+=", "-=", "*=", "|="];

/** An expression that may stand as an argument, and most likely gives a `kind`. */
export function expression(at, kind) {
  if (at.dice.chance(at.recklessness / 3)) return leaf(at, at.dice.pick(DATA_KINDS));
  if (at.depth <= 0 || at.budget.left <= 0 || at.dice.chance(0.2)) {
    return kind === "value" && at.dice.chance(at.busyness) ? effectfulLeaf(at) : leaf(at, kind);
  }
  at.budget.left--;
  const inner = { ...at, depth: at.depth - 1 };
  const themed = kind === "value" && at.dice.chance(0.3) && at.theme.value?.(inner);
  if (themed) return themed;
  const called = at.dice.chance(0.4) && (kind === "value" ? valueOfCall(inner) : callReturning(inner, kind));
  return called || at.dice.choose(RULES[kind], inner, kind);
}

export function operand(at, kind) {
  return tight(expression(at, kind));
}

function receiver(at, kind) {
  return dottable(expression(at, kind));
}

export function leaf(at, kind) {
  const flat = { ...at, depth: 0 };
  if (kind === "value" && at.dice.chance(0.25)) {
    const whole = pickReference(at, (binding) => binding.kind in PARTS);
    if (whole) return whole.text + at.dice.pick(PARTS[whole.binding.kind]);
  }
  const named = at.dice.chance(kind === "value" ? 0.7 : 0.85) && pickReference(at, (binding) => binding.kind === kind);
  return named ? named.text : literal(flat, kind);
}

const PARTS = {
  record: [".x", ".y"],
  list: ["[0]", "[1]"],
  holder: [".inner.x", ".items[0]"],
};

/** Something assignable that holds a `kind`. */
export function target(at, kind) {
  if (kind === "value" && at.dice.chance(0.25)) {
    const whole = pickReference(at, (binding) => binding.kind in PARTS);
    if (at.depth > 0 && at.dice.chance(0.3)) return `${receiver(at, "record")}[${key(at)}]`;
    if (whole) return whole.text + at.dice.pick(PARTS[whole.binding.kind]);
  }
  if (kind in HOLDER_FIELDS && at.dice.chance(0.2)) {
    const holder = pickReference(at, (binding) => binding.kind === "holder");
    if (holder) return holder.text + HOLDER_FIELDS[kind];
  }
  return pickReference(at, (binding) => binding.kind === kind && binding.isMutable)?.text;
}

const HOLDER_FIELDS = { record: ".inner", list: ".items", callback: ".run" };

export function assignment(at, kind) {
  const operators = kind === "value" ? VALUE_ASSIGNMENTS : ASSIGNMENTS;
  const left = target(at, kind);
  return left && `${left} ${at.dice.pick(operators)} ${expression(at, kind)}`;
}

export function update(at) {
  const changed = target(at, "value");
  return changed && at.dice.pick([`${changed}++`, `++${changed}`, `${changed}--`]);
}

export function destructuringAssignment(at, kind) {
  const pattern = assignmentPattern(at, kind);
  // V8 wrongly rejects some of these as arguments unless they are in parentheses.
  return pattern && `(${pattern} = ${expression(at, kind)})`;
}

function binary(at, kind, operators) {
  return `${operand(at, kind)} ${at.dice.pick(operators)} ${operand(at, kind)}`;
}

/** A variable read just before a call that may assign it, in a position where the old value must survive. */
export function readBeforeCall(outer) {
  const callee = pickReference(outer, ({ returns }) => returns === "value");
  if (!callee) return undefined;
  const at = outer.dice.chance(0.6) ? { ...outer, focus: callee.binding.changes ?? outer.focus } : outer;
  const read = pickReference(at, ({ kind }) => kind === "value");
  if (!read) return undefined;
  const [before, called] = [read.text, call({ ...at, focus: read.binding.identity }, callee)];
  const operator = at.dice.pick(ARITHMETIC);
  return at.dice.pick([
    `${before} ${operator} ${tight(called)}`,
    `${before} ${operator} ${tight(called)} ${at.dice.pick(ARITHMETIC)} ${before}`,
    `${before} ${read.binding.isMutable ? "+=" : "+"} ${tight(called)}`,
    `\`\${${before}}-\${${called}}\``,
    `(console.log(${before}, ${called}), ${before})`,
    `[${before}, ${called}][0]`,
    `({ x: ${before}, y: ${called} }).x`,
  ]);
}

/** An argument or operand that is small, and has an effect. */
function effectfulLeaf(at) {
  const changed = pickReference(at, ({ kind, isMutable }) => kind === "value" && isMutable)?.text;
  const serial = at.dice.between(10, 99);
  const changes = changed ? [`${changed}++`, `(${changed} = ${serial})`] : [];
  return at.dice.pick([...changes, `(console.log(${serial}), ${serial})`]);
}

export function power(at) {
  // Below ES2016, TypeScript writes Math.pow whether or not Math is shadowed.
  if (at.year < 2016 && (at.scope.lookUp("Math") || !at.dice.allows("hidden-builtins"))) return undefined;
  // It also pastes a negative const enum member bare, and `-1 ** 2` does not parse.
  const base = operand(at, "value");
  return /\.[ABC]\b/.test(base) ? undefined : `${base} ** ${operand(at, "value")}`;
}

/** A call used for a value, whichever kind it returns. */
function valueOfCall(at) {
  const kind = pickKind(at);
  const called = callReturning(at, kind);
  if (!called || kind === "value") return called;
  if (kind === "bigint") return `Number(${called})`;
  return called + at.dice.pick(kind === "callback" ? ["(1)", at.year > 5 ? ".name" : "(2)"] : PARTS[kind]);
}

function mathCall(at) {
  if (at.scope.lookUp("Math")) return undefined;
  const name = at.dice.pick(["max", "min", "imul", "abs", "floor", "fround", "clz32"]);
  return `Math.${name}(${at.dice.several(1, 2, () => expression(at, "value")).join(", ")})`;
}

/** The carry of a 32-bit addition in its usual spellings, and near misses of them. */
function carry(at) {
  const term = () => {
    const value = at.dice.chance(0.5) ? `~${operand(at, "value")}` : operand(at, "value");
    return at.dice.chance(0.85) ? `(${value} >>> 0)` : `(${value})`;
  };
  const sum = at.dice.several(2, at.dice.chance(0.8) ? 2 : 3, term).join(" + ");
  const quotient = `(${sum}) / ${at.dice.pick(["0x100000000", "0x100000000", "0x80000000"])}`;
  const bit = at.dice.pick(["1 : 0", "1 : 0", "1 : 0", "0 : 1", "1 : -0"]);
  return at.dice.pick([
    `(${quotient}) ${at.dice.pick(["| 0", ">>> 0", "| 2"])}`,
    `${at.scope.lookUp("Math") ? "~~" : `Math.${at.dice.pick(["floor", "trunc", "ceil"])}`}(${quotient})`,
    `${sum} > 0xffffffff ? ${bit}`,
    `${term()} ${at.dice.pick([...COMPARISONS, "&"])} ${term()} ? ${bit}`,
  ]);
}

function optionalChain(at) {
  const [kind, rest] = at.dice.pick([
    ["record", () => "x"],
    ["record", () => `[${key(at)}]`],
    ["callback", () => `(${expression(at, "value")})`],
    ["holder", () => `run(${expression(at, "value")})`],
    ["holder", () => `run?.(${expression(at, "value")})`],
    ["holder", () => `inner[${key(at)}]`],
  ]);
  const start = at.dice.chance(0.6) ? `(${operand(at, "value")} ? ${operand(at, kind)} : null)` : receiver(at, kind);
  return `${start}?.${rest()}`;
}

export function deletion(at) {
  if (!at.dice.allows("optional-delete")) return `delete ${receiver(at, "record")}.x`;
  const whole = at.dice.chance(0.6) ? dottable(leaf(at, "record")) : receiver(at, "record");
  const start = at.dice.chance(0.15)
    ? `(${operand(at, "value")} ? ${whole} : null)?.`
    : whole + at.dice.pick([".", "?."]);
  return `delete ${start.endsWith("?.") && at.dice.chance(0.3) ? `${start}[${key(at)}]` : `${start}x`}`;
}

/** `typeof` of a name that nothing declares here, though a caller may. */
export function missingGlobal({ dice, scope }) {
  const name = dice.pick(["a", "f"]);
  return dice.allows("missing-globals") && !scope.lookUp(name) ? `typeof ${name}` : undefined;
}

/** A class or a function takes its name from a computed key. */
export function nameFromKey(at) {
  if (at.year === 5 || !at.dice.allows("computed-names")) return undefined;
  const named = at.dice.pick(["class {}", "() => 1", "function () {}"]);
  return `({ [${key(at)}]: ${named}, z: ${callReturning(at) ?? expression(at, "value")} }).x?.name`;
}

function construction(at) {
  const found = pickReference(at, (binding) => binding.instanceMembers);
  return found && `new ${found.text}(${expression(at, "value")})`;
}

function functionAsValue(at) {
  const takesValues = ({ parameters }) => parameters.every(({ kind }) => kind === "value");
  return pickReference(at, (binding) => binding.returns === "value" && binding.isFree && takesValues(binding))?.text;
}

function callbackCall(at) {
  const named = pickReference(at, (binding) => binding.kind === "callback");
  if (!named && at.dice.chance(0.8)) return undefined;
  const callee = named && at.dice.chance(0.8) ? named.text : receiver(at, "callback");
  return `${callee}(${at.dice.several(0, 1, () => expression(at, "value"))})`;
}

function template(at) {
  return `\`\${${expression(at, "value")}}-\${${expression(at, "value")}}\``;
}

const ANY_KIND = {
  conditional: [3, (at, kind) => `${operand(at, "value")} ? ${operand(at, kind)} : ${operand(at, kind)}`],
  logical: [3, (at, kind) => binary(at, kind, LOGICAL)],
  sequence: [1, (at, kind) => `(${expression(at, "value")}, ${expression(at, kind)})`],
  logged: [2, (at, kind) => `(console.log(${leaf(at, "value")}), ${expression(at, kind)})`],
  assignment: [3, (at, kind) => assignment(at, kind)],
  cast: [1, (at, kind) => operand(at, kind) + at.dice.pick([" as any", "!", " satisfies unknown"])],
  suspension: [8, (at, kind) => suspension(at, kind)],
};

function suspension(at, kind) {
  // Awaiting gives the operand back, but nothing is ever sent to a yield.
  if (at.suspension === "await") return `await ${operand(at, kind)}`;
  if (at.suspension === "yield") return `(yield ${operand(at, "value")}) ?? ${operand(at, kind)}`;
}

const ANY_OBJECT = { ...ANY_KIND, literal: [20, (at, kind) => literal(at, kind)] };
const heldObject = (at, kind) => receiver(at, "holder") + HOLDER_FIELDS[kind];

const RULES = {
  value: {
    ...ANY_KIND,
    arithmetic: [14, (at) => binary(at, "value", ARITHMETIC)],
    readBeforeCall: [8, readBeforeCall],
    withConstant: [3, (at) => `${operand(at, "value")} ${at.dice.pick(ARITHMETIC)} ${tight(primitive(at))}`],
    power: [1, power],
    missingGlobal: [1, missingGlobal],
    comparison: [4, (at) => binary(at, "value", COMPARISONS)],
    identity: [1, (at) => binary(at, pickKind(at), ["===", "!=="])],
    unary: [3, (at) => at.dice.pick(["-", "+", "!", "~", "void "]) + operand(at, "value")],
    typeOf: [1, (at) => `typeof ${operand(at, pickKind(at))}`],
    update: [3, update],
    field: [5, (at) => receiver(at, "record") + at.dice.pick(PARTS.record)],
    element: [3, (at) => receiver(at, "list") + at.dice.pick([...PARTS.list, "[2]", ".length"])],
    computedField: [1, (at) => `${receiver(at, "record")}[${key(at)}]`],
    membership: [1, (at) => `"x" in ${operand(at, "record")}`],
    deletion: [2, deletion],
    jsx: [10, (at) => element(at)?.concat(".x")],
    template: [2, template],
    taggedTemplate: [1, (at) => `((parts, a, b) => (console.log(parts, a), b))${template(at)}`],
    convertible: [4, convertible],
    mathCall: [2, mathCall],
    carry: [3, carry],
    wrapped: [4, (at) => `${operand(at, "value")} ${at.dice.pick(["|", ">>>"])} 0`],
    optionalChain: [2, optionalChain],
    callbackCall: [10, callbackCall],
    methodCall: [1, (at) => `${receiver(at, "holder")}.run(${expression(at, "value")})`],
    functionName: [1, (at) => (at.year > 5 ? `${receiver(at, "callback")}.name` : undefined)],
    nameFromKey: [1, nameFromKey],
    fromBigint: [1, (at) => `Number(${expression(at, "bigint")})`],
    spreadCall: [1, (at) => `Array.of(...${iterable(at)}, ${expression(at, "value")})[1]`],
  },
  bigint: {
    ...ANY_KIND,
    arithmetic: [12, (at) => binary(at, "bigint", ["+", "-", "&", "^"])],
    // The right side is small, so that a loop cannot square a number until memory runs out.
    scaled: [6, (at) => `${operand(at, "bigint")} ${at.dice.pick(["*", "/", "%", "<<", ">>"])} 2n`],
    unary: [3, (at) => at.dice.pick(["-", "~"]) + operand(at, "bigint")],
  },
  record: {
    ...ANY_OBJECT,
    heldObject: [1, heldObject],
    jsx: [25, (at) => element(at)],
    construction: [4, construction],
    destructuringAssignment: [1, destructuringAssignment],
  },
  list: {
    ...ANY_OBJECT,
    heldObject: [1, heldObject],
    destructuringAssignment: [1, destructuringAssignment],
  },
  holder: ANY_OBJECT,
  callback: { ...ANY_OBJECT, functionAsValue: [6, functionAsValue] },
};
