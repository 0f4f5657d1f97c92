// Branches, loops and jumps. Each jump is resolved to its target here, so passes may move code freely.
import type TS from "typescript";
import { evaluate } from "../ir/build";
import type * as IR from "../ir/nodes";
import { boundVariables, find } from "../ir/traverse";
import { ts } from "../typescript";
import { declareRepeatedVars, repeatsCatchParameter } from "./catch-vars";
import { declareList, declarePattern, keywordOf } from "./declarations";
import { liftExpression } from "./expressions";
import { noteAssignment, type JumpTarget, type Lifter } from "./lifter";
import { liftBindingName, liftTarget } from "./patterns";
import { declareBlock, liftBlock, liftDeclarators, liftStatements } from "./statements";

export function liftControl(lifter: Lifter, node: TS.Statement, names: string[]): IR.Statement {
  if (ts.isLabeledStatement(node)) {
    lifter.module.labelNames.add(node.label.text);
    return liftControl(lifter, node.statement, [...names, node.label.text]);
  }
  if (ts.isIterationStatement(node, false)) {
    const loop = withTarget(lifter, names, "break and continue", (label) =>
      lifter.inScope(() => liftLoop(lifter, node, label)),
    );
    return lifter.module.markers.unrolled.has(node) ? Object.assign(loop, { unroll: { isRequired: true } }) : loop;
  }
  if (ts.isSwitchStatement(node)) return withTarget(lifter, names, "break", (label) => liftSwitch(lifter, node, label));
  if (names.length > 0) {
    return withTarget(lifter, names, "name only", (label) => ({ kind: "Block", label, body: liftBlock(lifter, node) }));
  }
  if (ts.isBlock(node)) return { kind: "Block", body: liftBlock(lifter, node) };
  if (ts.isIfStatement(node)) {
    const test = liftExpression(lifter, node.expression);
    const then = liftBlock(lifter, node.thenStatement);
    return { kind: "If", test, then, otherwise: node.elseStatement ? liftBlock(lifter, node.elseStatement) : [] };
  }
  if (ts.isTryStatement(node)) return liftTry(lifter, node);
  if (ts.isBreakOrContinueStatement(node)) return liftJump(lifter, node);
  throw new Error(`Unexpected ${ts.SyntaxKind[node.kind]}.`);
}

function withTarget(
  lifter: Lifter,
  names: string[],
  takes: JumpTarget["takes"],
  lift: (label: IR.Label) => IR.Statement,
): IR.Statement {
  const label = { names };
  lifter.jumpTargets.push({ label, takes });
  const lifted = lift(label);
  lifter.jumpTargets.pop();
  return lifted;
}

function liftJump(lifter: Lifter, node: TS.BreakOrContinueStatement): IR.Jump {
  const keyword = ts.isBreakStatement(node) ? "break" : "continue";
  const name = node.label?.text;
  const target = lifter.jumpTargets.findLast(({ label, takes }) =>
    name ? label.names.includes(name) : takes.includes(keyword),
  );
  // With no target the checker has already complained.
  return { kind: "Jump", keyword, label: target?.label ?? { names: name ? [name] : [] } };
}

function liftLoop(lifter: Lifter, node: TS.IterationStatement, label: IR.Label): IR.Statement {
  const optional = (part: TS.Expression | undefined): IR.Expression | undefined => part && liftExpression(lifter, part);
  if (ts.isWhileStatement(node) || ts.isDoStatement(node)) {
    const test = liftExpression(lifter, node.expression);
    return {
      kind: "Loop",
      label,
      init: [],
      test,
      body: liftBlock(lifter, node.statement),
      isTestedLast: ts.isDoStatement(node),
    };
  }

  const { initializer } = node as TS.ForStatement | TS.ForInOrOfStatement;
  const list = initializer && ts.isVariableDeclarationList(initializer) ? initializer : undefined;
  const keyword = list && keywordOf(list);
  if (list && keyword !== "var") declareList(lifter, list);

  if (ts.isForStatement(node)) {
    const init = list
      ? liftDeclarators(lifter, list)
      : initializer
        ? [evaluate(liftExpression(lifter, initializer as TS.Expression))]
        : [];
    const [test, update] = [optional(node.condition), optional(node.incrementor)];
    return { kind: "Loop", label, init, test, update, body: liftBlock(lifter, node.statement) };
  }

  const each = node as TS.ForInOrOfStatement;
  const source = liftExpression(lifter, each.expression);
  const target = list
    ? liftBindingName(lifter, list.declarations[0].name, keyword === "var")
    : liftTarget(lifter, initializer as TS.Expression);
  if (keyword === "var") for (const variable of boundVariables(target)) noteAssignment(variable, node);
  const form = ts.isForInStatement(each) ? "in" : each.awaitModifier ? "await of" : "of";
  const own = list && keyword !== "var" ? boundVariables(target) : [];
  const readsOwnVariable = !!find(source, (inner) => inner.kind === "Identifier" && own.includes(inner.variable), true);
  return {
    kind: "ForEach",
    form,
    label,
    keyword: list && keyword === "var" && repeatsCatchParameter(lifter, list) ? undefined : keyword,
    target,
    source,
    readsOwnVariable,
    body: liftBlock(lifter, node.statement),
  };
}

function liftSwitch(lifter: Lifter, node: TS.SwitchStatement, label: IR.Label): IR.Switch {
  const value = liftExpression(lifter, node.expression);
  const { clauses } = node.caseBlock;
  return lifter.inScope((scope) => {
    declareBlock(
      lifter,
      clauses.flatMap((clause) => clause.statements),
    );
    const cases = clauses.map((clause): IR.Case => {
      scope.clause++;
      const test = ts.isCaseClause(clause) ? liftExpression(lifter, clause.expression) : undefined;
      return { kind: "Case", test, body: liftStatements(lifter, clause.statements), origin: clause };
    });
    return { kind: "Switch", label, value, cases };
  });
}

function liftTry(lifter: Lifter, node: TS.TryStatement): IR.Try {
  const body = liftBlock(lifter, node.tryBlock);
  const clause = node.catchClause;
  const handler =
    clause &&
    lifter.inScope((): IR.Catch => {
      const parameter = clause.variableDeclaration;
      if (parameter) declarePattern(lifter, parameter, "let");
      const target = parameter && liftBindingName(lifter, parameter.name);
      const body = [...declareRepeatedVars(lifter, clause.block), ...liftBlock(lifter, clause.block)];
      return { kind: "Catch", target, body, origin: clause };
    });
  return { kind: "Try", body, handler, finalizer: node.finallyBlock && liftBlock(lifter, node.finallyBlock) };
}
