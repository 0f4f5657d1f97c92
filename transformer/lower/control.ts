import type TS from "typescript";
import type * as IR from "../ir/nodes";
import { ts } from "../typescript";
import type { Lowerer } from "./lowerer";
import { lowerBindingName, lowerTarget } from "./patterns";
import { flagsOf, guardIn, lowerBlock, lowerDeclarators, lowerStatements } from "./statements";

type Control = IR.If | IR.Loop | IR.ForEach | IR.Switch | IR.Try | IR.Block | IR.Jump;

export function lowerControl(lowerer: Lowerer, node: Control): TS.Statement {
  const { factory } = ts;
  switch (node.kind) {
    case "If": {
      const [test, then] = [lowerer.expression(node.test), lowerBlock(lowerer, node.then)];
      const otherwise = lowerStatements(lowerer, node.otherwise);
      const isElseIf = otherwise.length === 1 && ts.isIfStatement(otherwise[0]);
      return factory.createIfStatement(
        test,
        then,
        otherwise.length === 0 || isElseIf ? otherwise[0] : factory.createBlock(otherwise, true),
      );
    }
    case "Try": {
      const { body, handler, finalizer } = node;
      return factory.createTryStatement(
        lowerBlock(lowerer, body),
        handler && lowerCatch(lowerer, handler),
        finalizer && lowerBlock(lowerer, finalizer),
      );
    }
    case "Jump": {
      const name = lowerer.labels.nameFor(node);
      return node.keyword === "break" ? factory.createBreakStatement(name) : factory.createContinueStatement(name);
    }
    default:
      return lowerer.labels.around(node, node.label, () => {
        const statement = lowerJumpTarget(lowerer, node);
        if (node.kind === "Loop" || node.kind === "ForEach") lowerer.es5?.onLoop(statement, node);
        if (lowerer.options.keepsMarkers && "unroll" in node && node.unroll)
          ts.addSyntheticLeadingComment(statement, ts.SyntaxKind.MultiLineCommentTrivia, " @unroll ", false);
        return statement;
      });
  }
}

function lowerCatch(lowerer: Lowerer, handler: IR.Catch): TS.CatchClause {
  const { factory } = ts;
  const name = handler.target && lowerBindingName(lowerer, handler.target);
  const body = lowerStatements(lowerer, handler.body);
  if (!name || !lowerer.es5?.hidesParameter(handler))
    return factory.createCatchClause(name && factory.createVariableDeclaration(name), factory.createBlock(body, true));
  const thrown = factory.createTempVariable(undefined);
  const declaration = factory.createVariableDeclaration(name, undefined, undefined, thrown);
  const list = factory.createVariableDeclarationList([declaration], ts.NodeFlags.Let);
  return factory.createCatchClause(
    factory.createVariableDeclaration(thrown),
    factory.createBlock([factory.createVariableStatement(undefined, list), ...body], true),
  );
}

function lowerJumpTarget(lowerer: Lowerer, node: IR.Loop | IR.ForEach | IR.Switch | IR.Block): TS.Statement {
  const { factory } = ts;
  if (node.kind === "Block") return lowerBlock(lowerer, node.body);
  if (node.kind === "Loop") return lowerLoop(lowerer, node);
  if (node.kind === "Switch") {
    const value = lowerer.expression(node.value);
    const clauses = node.cases.map(({ test, body }) =>
      test
        ? factory.createCaseClause(lowerer.expression(test), lowerStatements(lowerer, body))
        : factory.createDefaultClause(lowerStatements(lowerer, body)),
    );
    return factory.createSwitchStatement(value, factory.createCaseBlock(clauses));
  }
  const { keyword, target, form } = node;
  const head = keyword
    ? factory.createVariableDeclarationList(
        [factory.createVariableDeclaration(lowerBindingName(lowerer, target))],
        flagsOf(keyword),
      )
    : lowerTarget(lowerer, target);
  const [source, body] = [lowerer.expression(node.source), lowerBlock(lowerer, node.body)];
  if (form === "in") return factory.createForInStatement(head, source, body);
  return factory.createForOfStatement(
    form === "of" ? undefined : factory.createToken(ts.SyntaxKind.AwaitKeyword),
    head,
    // For ES5 TypeScript moves it, as it is, into `for (var _i = 0, _a = source; ; )`.
    lowerer.es5 ? guardIn(node.source, source) : source,
    body,
  );
}

function lowerLoop(lowerer: Lowerer, loop: IR.Loop): TS.Statement {
  const { factory } = ts;
  const { init, test, update, body, isTestedLast } = loop;
  const [condition, block] = [test && lowerer.expression(test), lowerBlock(lowerer, body)];
  if (condition && isTestedLast) return factory.createDoStatement(block, condition);
  if (condition && init.length === 0 && !update) return factory.createWhileStatement(condition, block);
  const expressions = init.flatMap((part) =>
    part.kind === "Expression" ? [guardIn(part.value, lowerer.expression(part.value))] : [],
  );
  const head =
    init[0]?.kind === "Declare"
      ? lowerDeclarators(lowerer, init as IR.Declare[], true)
      : expressions.length > 0
        ? expressions.reduce((left, right) => factory.createComma(left, right))
        : undefined;
  const noted = <Part extends TS.ForInitializer>(
    part: Part | undefined,
    key: "init" | "test" | "update",
  ): Part | undefined => part && (lowerer.es5?.onHeader(part, loop, key) ?? part);
  return factory.createForStatement(
    noted(head, "init"),
    noted(condition, "test"),
    noted(update && lowerer.expression(update), "update"),
    block,
  );
}
