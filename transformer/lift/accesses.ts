// Property reads and calls, which may form optional chains.
import type TS from "typescript";
import { literal } from "../ir/build";
import type * as IR from "../ir/nodes";
import { enumValue, symbolAt, ts, unwrap } from "../typescript";
import { liftArgument, liftExpression, liftKey, passesReceiver } from "./expressions";
import type { Lifter } from "./lifter";

type Step = TS.AccessExpression | TS.CallExpression;

export function liftAccess(lifter: Lifter, node: Step): IR.Expression {
  const constant = ts.isCallExpression(node) ? undefined : constEnumValue(lifter, node);
  if (constant !== undefined) return literal(constant);
  const step = liftStep(lifter, node);
  return ts.isOptionalChain(node) ? { kind: "Chain", expression: step } : step;
}

function liftStep(lifter: Lifter, node: Step): IR.Member | IR.Call {
  let inner: TS.Expression = node.expression;
  while (ts.isNonNullExpression(inner)) inner = inner.expression;
  const base =
    ts.isOptionalChain(node) && ts.isOptionalChain(inner)
      ? liftStep(lifter, inner as Step)
      : liftExpression(lifter, inner);
  const isOptional = !!node.questionDotToken;
  const marker = lifter.markerOn(node);

  if (!ts.isCallExpression(node)) {
    const key = ts.isPropertyAccessExpression(node)
      ? liftKey(lifter, node.name)
      : liftExpression(lifter, node.argumentExpression);
    return { kind: "Member", object: base, key, isOptional, marker, origin: node };
  }
  // A variable called `eval` may hold the built-in, and the call is then direct too.
  if (base.kind === "Identifier" && base.variable.name === "eval") noteEval(lifter, node);
  const args = node.arguments.map((argument) => liftArgument(lifter, argument));
  const call: IR.Call = {
    kind: "Call",
    callee: base,
    args,
    hasReceiver: passesReceiver(base),
    isOptional,
    marker,
    origin: node,
  };
  lifter.rules.noteCall(call, lifter.scope.owner);
  return call;
}

function noteEval(lifter: Lifter, node: TS.CallExpression): void {
  const source = node.arguments[0] && unwrap(node.arguments[0]);
  const text = source && ts.isStringLiteralLike(source) && !/eval|\\/.test(source.text) ? source.text : undefined;
  lifter.makeDynamic(node, (name) => name === "eval" || (text?.includes(name) ?? true));
}

/** A const enum has no object at run time, so a copied body must carry the value. */
function constEnumValue(lifter: Lifter, node: TS.AccessExpression): string | number | undefined {
  const { checker } = lifter.host;
  let root: TS.Expression = node.expression;
  while (ts.isPropertyAccessExpression(root)) root = root.expression;
  if (!checker || !ts.isIdentifier(root)) return undefined;
  const kind = lifter.lookUp(root.text)?.kind ?? "global";
  if (kind !== "import" && kind !== "enum" && kind !== "namespace" && kind !== "global") return undefined;
  const rootFlags = symbolAt(checker, root)?.flags ?? 0;
  if (!(rootFlags & (ts.SymbolFlags.ConstEnum | ts.SymbolFlags.Module))) return undefined;
  const owner = symbolAt(checker, node.expression);
  const name = ts.isPropertyAccessExpression(node) ? node.name : node.argumentExpression;
  if (!owner || !(owner.flags & ts.SymbolFlags.ConstEnum) || !(ts.isMemberName(name) || ts.isStringLiteralLike(name)))
    return undefined;
  const declaration = owner.exports?.get(ts.escapeLeadingUnderscores(name.text))?.valueDeclaration;
  return declaration && ts.isEnumMember(declaration) ? enumValue(checker, declaration) : undefined;
}
