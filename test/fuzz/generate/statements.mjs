import { callReturning } from "./calls.mjs";
import { madeAndCalled, sharedRecord } from "./closures.mjs";
import { planDeclaration } from "./declarations.mjs";
import {
  assignment,
  deletion,
  destructuringAssignment,
  expression,
  operand,
  readBeforeCall,
  target,
  update,
} from "./expressions.mjs";
import { primitive } from "./literals.mjs";
import { loop } from "./loops.mjs";
import { guardedPureCalls } from "./pure.mjs";
import { usingStatement } from "./resources.mjs";
import { DATA_KINDS, inNewScope, pickKind, pickReference, withFocus } from "./scope.mjs";
import { ALWAYS, braces, leading } from "./syntax.mjs";

const LOCAL_DECLARATIONS = {
  state: [8, () => "state"],
  variable: [20, () => "variable"],
  destructuring: [5, () => "destructuring"],
  instance: [8, (at) => pickReference(at, (binding) => binding.instanceMembers) && "instance"],
  callee: [3, (at) => (at.nesting > 0 && at.budget.left > 6 ? "callee" : undefined)],
  repeated: [
    1,
    (at) =>
      at.dice.allows("redeclarations") && at.scope.owner === at.scope && at.returns && at.nesting > 0
        ? "repeated"
        : undefined,
  ],
  class: [1, (at) => (at.nesting > 1 && at.budget.left > 12 && at.dice.chance(0.3) ? "class" : undefined)],
};

/** Up to `size` statements, with declarations among them, for the scope that `at` has just opened. */
export function statementList(at, size, opening = () => []) {
  const { dice, scope } = at;
  const hoisted = scope.owner === scope && dice.chance(0.2) ? declareVar(at) : undefined;
  // Deep initialisers would spend the budget before the first statement.
  const plan = (form) => planDeclaration({ ...at, depth: dice.between(1, 2) }, form);
  const forms = dice.several(size > 3 ? 2 : 0, Math.min(size, 3), () => dice.choose(LOCAL_DECLARATIONS, at));
  const plans = (forms.includes("class") ? [...forms, "instance"] : forms).map(plan);
  const statements = opening(at);
  const hoistedFunctions = [];
  for (let left = dice.between(Math.ceil(size / 2), size); left > 0 || plans.length > 0;) {
    if (plans.length > 0 && (left === 0 || dice.chance(0.7))) {
      const { write, bindings } = plans.shift();
      const text = write();
      (bindings[0].isHoisted && dice.chance(0.4) ? hoistedFunctions : statements).push(text);
    } else {
      statements.push(statement(at));
      left--;
    }
  }
  if (dice.chance(size > 3 ? 0.9 : 0.25)) statements.push(observation(at));
  if (hoisted)
    statements.push(
      dice.chance(0.5) || !dice.allows("redeclarations") ? `var ${hoisted.name};` : varInCatch(at, hoisted.name),
    );
  return [...statements, ...hoistedFunctions];
}

function declareVar({ dice, scope }) {
  return scope.declareAny(dice, { kind: "value", isMutable: true, isReady: true, varOwner: scope });
}

/** Declares a variable of the function, but assigns to the parameter. */
function varInCatch(at, name) {
  const initializer = at.dice.chance(0.5) ? ` = ${primitive(at)}` : "";
  return `try { throw 1; } catch (${name}) { var ${name}${initializer}; console.log(${name}); }\nconsole.log(${name});`;
}

/** Logs the nearest variables. Objects are mostly logged by part, since logging the whole makes them escape. */
export function observation(at, most = 4) {
  const show = ({ binding: { kind }, text }) => {
    if (at.dice.chance(0.15)) return text;
    const parts = { record: `${text}.x, ${text}.y`, list: `${text}[0], ${text}[1]`, callback: `${text}(1)` };
    return parts[kind] ?? text;
  };
  const visible = at.scope.references().filter(({ binding }) => binding.isReady && DATA_KINDS.includes(binding.kind));
  const chosen = visible.filter(() => at.dice.chance(0.8)).slice(0, most);
  return `console.log(${chosen.map(show).join(", ")});`;
}

function block(at) {
  return braces(statementList(inNewScope(at), at.budget.left > 0 ? at.dice.between(1, 2) : 1));
}

/** The body of an `if` or a loop, which is not always a block. */
export function substatement(at) {
  return at.dice.chance(0.35) ? at.dice.choose(SIMPLE, at) : block(at);
}

export function labelled(at, keywords, write) {
  const label = ["a", "done", "f", "result"].find((name) => !at.jumps.includes(`break ${name}`));
  if (!label) return write(at);
  return `${label}: ${write({ ...at, jumps: [...at.jumps, ...keywords.map((keyword) => `${keyword} ${label}`)] })}`;
}

export function statement(outer) {
  const at = outer.dice.chance(0.5) ? withFocus(outer) : outer;
  const themed = at.nesting > 0 && at.dice.chance(0.35) && at.theme.statement?.({ ...at, nesting: at.nesting - 1 });
  if (themed) return themed;
  if (at.dice.chance(0.12)) {
    const racing = readBeforeCall({ ...at, depth: 1 });
    if (racing) return `console.log(${racing});`;
  }
  if (at.nesting <= 0 || at.budget.left <= 0 || at.dice.chance(0.5)) return at.dice.choose(SIMPLE, at);
  at.budget.left -= 2;
  return at.dice.choose(COMPOUND, { ...at, nesting: at.nesting - 1 });
}

function exit(at) {
  const { dice } = at;
  if (dice.chance(at.isGuarded ? 0.4 : at.recklessness * 3)) return `throw ${expression(at, "value")};`;
  if (at.jumps.length > 0 && dice.chance(0.65)) return `${dice.pick(at.jumps)};`;
  if (at.returns === "value" && dice.chance(0.1)) return "return;";
  return at.returns && `return ${expression(at, at.returns)};`;
}

function conditionalExit(at) {
  const leave = exit(at);
  return leave && `if (${expression(at, "value")}) ${leave}`;
}

function varStatement(at) {
  const found = pickReference(at, ({ varOwner }) => varOwner === at.scope.owner);
  return found && `var ${found.text} = ${expression(at, found.binding.kind)};`;
}

function anyCall(at) {
  return callReturning({ ...at, depth: at.depth - 1 });
}

function loggedCall(at) {
  const called = anyCall(at);
  return called && `console.log(${called})`;
}

/** The shape in which a result's temporary may merge with the variable that receives it. */
function assignedCall(at) {
  const kind = pickKind(at);
  const left = target(at, kind);
  const right = left && callReturning({ ...at, depth: 1 }, kind);
  return right && `${left} = ${right}`;
}

/** The same pure call twice around another statement, which may or may not change its arguments. */
function repeatedPureCall(at) {
  const found = pickReference(at, ({ isPure }) => isPure);
  if (!found || at.budget.left-- <= 0) return undefined;
  const flat = { ...at, depth: 0 };
  const logged = `console.log(${found.text}(${expression(flat, "value")}, ${expression(flat, "value")}));`;
  return braces([logged, at.dice.choose(SIMPLE, at), logged]);
}

/** A variable used before its declaration has run: directly, or through an argument of a call. */
function deadZone(at) {
  const early = at.scope.references().filter(({ binding }) => !binding.isReady && binding.kind === "value");
  // ES5 has no dead zone.
  if (early.length === 0 || at.year === 5) return undefined;
  const { text, binding } = at.dice.pick(early);
  const callee = pickReference(at, ({ isFree, parameters }) => isFree && parameters[0]?.kind === "value");
  const uses = [`${text};`, `typeof ${text};`, `[${text}, 1][1];`, `console.log(${text});`];
  if (binding.isMutable) uses.push(`${text} = 1;`);
  if (callee) uses.push(...uses.map(() => `${ALWAYS}${callee.text}(${text});`));
  return `try { ${at.dice.pick(uses)} } catch { console.log("too early"); }`;
}

const asStatement = (produce) => (at) => {
  const text = produce(at);
  return text && `${leading(text)};`;
};

const SIMPLE = {
  log: [5, (at) => `console.log(${at.dice.several(1, 2, () => expression(at, pickKind(at))).join(", ")});`],
  loggedCall: [5, asStatement(loggedCall)],
  call: [3, asStatement(anyCall)],
  assignedCall: [8, asStatement(assignedCall)],
  assignment: [8, asStatement((at) => assignment(at, pickKind(at)))],
  update: [2, asStatement(update)],
  destructuring: [2, asStatement((at) => destructuringAssignment(at, at.dice.pick(["record", "list"])))],
  unused: [2, asStatement((at) => expression(at, "value"))],
  deadZone: [4, deadZone],
  varStatement: [3, varStatement],
  repeatedPureCall: [5, repeatedPureCall],
  guardedPureCalls: [25, (at) => guardedPureCalls(at)],
  deletion: [1, asStatement((at) => deletion(at))],
  conditionalExit: [6, conditionalExit],
};

function ifStatement(at) {
  const start = `if (${expression(at, "value")}) `;
  if (at.dice.chance(0.4)) return start + substatement(at);
  const leave = at.dice.chance(0.3) ? exit(at) : undefined;
  return `${start}${leave ?? block(at)} else ${substatement(at)}`;
}

/** The shape that may become `?:`. */
function twoWayAssignment(at) {
  const kind = pickKind(at);
  const left = target(at, kind);
  const branch = () => `${leading(`${left} = ${expression(at, kind)}`)};`;
  return left && `if (${expression(at, "value")}) ${branch()} else ${branch()}`;
}

function switchStatement(outer) {
  const { dice } = outer;
  const discriminant = dice.chance(0.6) ? `${operand(outer, "value")} & 1` : expression(outer, "value");
  const at = { ...inNewScope(outer), jumps: [...outer.jumps, "break"] };
  // Later clauses share this declaration's scope, and can be entered without running it.
  const shared = dice.chance(at.recklessness * 10) ? planDeclaration(at, "variable") : undefined;
  const defaultIndex = dice.between(0, 3);
  const clauses = dice.several(2, 3, (index) => {
    const test = dice.pick([() => index, () => index, () => primitive(at), () => expression(at, "value")]);
    const label = index === defaultIndex ? "default:" : `case ${test()}:`;
    const body = index === 0 && shared ? shared.write() : substatement(at);
    return `${label} ${body}${dice.chance(0.5) ? " break;" : ""}`;
  });
  return `switch (${discriminant}) ${braces(clauses)}`;
}

function catchClause(outer) {
  if (outer.dice.chance(0.2)) return ` catch ${braces(['console.log("caught");', observation(outer)])}`;
  const at = inNewScope(outer);
  const { name } = at.scope.declareAny(at.dice, { kind: "value", isMutable: true, isReady: true });
  const rest = at.dice.chance(0.5) ? [statement(at)] : [];
  return ` catch (${name}) ${braces([`console.log(${name});`, observation(at), ...rest])}`;
}

function tryStatement(at) {
  const { dice } = at;
  const catches = dice.chance(0.7);
  const guarded = catches ? { ...at, isGuarded: true, recklessness: at.recklessness + 0.03 } : at;
  const handler = catches ? catchClause(at) : "";
  const finalizer = catches && dice.chance(0.7) ? "" : ` finally ${braces([observation(at), statement(at)])}`;
  return `try ${block(guarded)}${handler}${finalizer}`;
}

const COMPOUND = {
  ifStatement: [6, ifStatement],
  twoWayAssignment: [2, twoWayAssignment],
  loop: [8, (at) => loop(at)],
  switchStatement: [2, switchStatement],
  tryStatement: [5, tryStatement],
  using: [2, (at) => usingStatement(at)],
  madeAndCalled: [12, (at) => madeAndCalled(at)],
  sharedRecord: [2, (at) => (at.dice.allows("shared-records") ? sharedRecord(at) : undefined)],
  labelledBlock: [2, (at) => labelled(at, ["break"], block)],
};
