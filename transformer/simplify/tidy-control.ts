// Takes the branch that a constant picks, and removes the scaffolding that lowered returns leave.
import { definitionIn } from "../analysis/definitions";
import type { Facts } from "../analysis/facts";
import { conditional, declare, evaluate, negate, store, when } from "../ir/build";
import type * as IR from "../ir/nodes";
import { declaredBy, exits, find, walk } from "../ir/traverse";
import { isObject } from "./fold";
import { rewriteStatements, type Pass } from "./pass";

export const tidyControl: Pass = (facts) => {
  let hasChanged = rewriteStatements(facts, (statement) => {
    if (statement.kind === "If") return tidyIf(statement, facts);
    if (statement.kind === "Switch") return pickCase(statement);
    return statement.kind === "Block" && !statement.twin ? tidyBlock(statement) : undefined;
  });
  if (hasChanged) return true;
  facts.mapLists((list, owner) => {
    const [only] = list;
    // The names of a function's body and of a `catch` share a scope with their parameters.
    const isRedundant =
      list.length === 1 &&
      only.kind === "Block" &&
      !only.twin &&
      !only.label &&
      ["If", "Loop", "ForEach", "Block"].includes(owner.kind);
    const live = isRedundant ? only.body : withoutUnreachable(list, facts);
    hasChanged ||= live !== list;
    return live;
  });
  return hasChanged;
};

/** A `var` is declared even if its statement never runs. */
export function varsIn(statements: IR.Statement[]): IR.Statement[] {
  const declarations: IR.Statement[] = [];
  for (const statement of statements) {
    walk(statement, (node) => {
      if ("keyword" in node && node.keyword === "var") {
        for (const variable of declaredBy(node)) declarations.push({ ...declare(variable), keyword: "var" });
      }
      return node.kind !== "Function";
    });
  }
  return declarations;
}

function tidyIf(statement: IR.If, facts: Facts): IR.Statement[] | undefined {
  const { test, then, otherwise } = statement;
  if (test.kind === "Literal" || isObject(test, facts)) {
    const [taken, skipped] = test.kind !== "Literal" || test.value ? [then, otherwise] : [otherwise, then];
    return [...varsIn(skipped), ...unnest(taken)];
  }
  if (then.length === 0)
    return otherwise.length === 0 ? [evaluate(test)] : statement.twin ? undefined : [when(negate(test), otherwise)];

  const [first, second] = [then, otherwise].map((list) =>
    list.length === 1 && list[0].kind === "Expression" ? definitionIn(list[0]) : undefined,
  );
  if (first?.target.kind !== "Identifier" || second?.target.kind !== "Identifier") return undefined;
  const { variable } = first.target;
  if (!variable.isAlwaysAssigned || second.target.variable !== variable) return undefined;
  // As statements, the branches' own expansions can stay statements.
  if (first.value.kind === "Inlined" || second.value.kind === "Inlined") return undefined;
  return [store(variable, conditional(test, first.value, second.value))];
}

function pickCase(statement: IR.Switch): IR.Statement[] | undefined {
  const { value, cases, label } = statement;
  const isDecided = value.kind === "Literal" && cases.every(({ test }) => !test || test.kind === "Literal");
  if (!isDecided || statement.twin || cases.some(({ body }) => body.some((inner) => declaredBy(inner).length > 0)))
    return undefined;
  const matching = cases.findIndex(({ test }) => test?.kind === "Literal" && test.value === value.value);
  const first = matching >= 0 ? matching : cases.findIndex(({ test }) => !test);
  const bodies = cases.map(({ body }) => body);
  const skipped = first < 0 ? bodies : bodies.slice(0, first);
  return [...varsIn(skipped.flat()), { kind: "Block", label, body: first < 0 ? [] : bodies.slice(first).flat() }];
}

function tidyBlock(block: IR.Block): IR.Statement[] | undefined {
  const { label } = block;
  const hasTrimmed = !!label && dropFinalBreaks(block.body, label);
  let isAimedAt = false;
  if (label) walk(block, (node) => void (isAimedAt ||= node.kind === "Jump" && node.label === label));
  if (isAimedAt) return hasTrimmed ? [block] : undefined;
  return label || canUnnest(block.body) ? unnest(block.body) : undefined;
}

function dropFinalBreaks(list: IR.Statement[], label: IR.Label): boolean {
  const last = list.at(-1);
  if (last?.kind === "Jump" && last.label === label) return !!list.pop();
  // A break in `finally` cancels an exception, and one before `finally` changes nothing.
  const tails =
    last?.kind === "If"
      ? [last.then, last.otherwise]
      : last?.kind === "Try"
        ? [last.body, last.handler?.body ?? []]
        : last?.kind === "Block"
          ? [last.body]
          : [];
  return tails.map((tail) => dropFinalBreaks(tail, label)).includes(true);
}

/** Functions are hoisted within their block, and `using` acts at its end. */
export function canUnnest(list: IR.Statement[]): boolean {
  return list.every((statement) =>
    declaredBy(statement).every((variable) => variable.isIntroduced && !variable.isPinned && !variable.isFixed),
  );
}

export function unnest(list: IR.Statement[]): IR.Statement[] {
  return canUnnest(list) ? list : [{ kind: "Block", body: list }];
}

/** TypeScript sets fields after `super()`, or first of all if there is none: `fail(); super();` would touch `this`. */
function callsSuper(statement: IR.Statement): boolean {
  return !!find(
    statement,
    (node) => node.kind === "Call" && node.callee.kind === "Meta" && node.callee.word === "super",
  );
}

function withoutUnreachable(list: IR.Statement[], facts: Facts): IR.Statement[] {
  const end = list.findIndex((statement) => exits([statement])) + 1;
  if (end === 0 || end === list.length) return list;
  const rest = list.slice(end);
  // An expansion keeps its result and a module its imports and exports, and a closure may mention what is declared after the exit.
  const mustStay = (statement: IR.Statement): boolean =>
    ["Result", "Opaque", "Export"].includes(statement.kind) ||
    callsSuper(statement) ||
    declaredBy(statement).some(
      (variable) => facts.local(variable)?.isCaptured !== false || variable.kind === "function",
    );
  return rest.some(mustStay) || varsIn(rest).length > 0 ? list : list.slice(0, end);
}
