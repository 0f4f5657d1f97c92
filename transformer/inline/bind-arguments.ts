// Evaluates a call's receiver and arguments once and in order, then gives them to the parameters.
import {
  binary,
  bind,
  declare,
  element,
  evaluate,
  guard,
  literal,
  logical,
  orDefault,
  reference,
  requirePresent,
} from "../ir/build";
import type * as IR from "../ir/nodes";
import { timingOf } from "../ir/timing";
import { boundVariables, forEachChild } from "../ir/traverse";
import type { Callee } from "./callee";

export interface Bindings {
  /** The caller's code. */
  operands: IR.Statement[];
  /** The callee's code: defaults and destructuring, which run only after every argument has. */
  parameters: IR.Statement[];
}

function declarePattern(target: IR.Pattern, value: IR.Expression): IR.Declare {
  const isMutable = boundVariables(target).some((variable) => variable.isMutable);
  return { kind: "Declare", keyword: isMutable ? "let" : "const", target, value, origin: target.origin };
}

export function bindArguments(parameters: IR.Pattern[], args: IR.Call["args"]): Bindings {
  const bindings: Bindings = { operands: [], parameters: [] };
  const spreadAt = args.findIndex(({ kind }) => kind === "Spread");
  const restAt = parameters.findIndex(({ kind }) => kind === "Rest");
  const firstOf = (...indexes: number[]): number => Math.min(...indexes.filter((index) => index >= 0));
  // From here on arguments and parameters do not pair up, so they go through an array.
  const paired = firstOf(spreadAt, restAt, parameters.length);
  const areAllPlain = parameters.every(({ kind }) => kind === "Identifier" || kind === "Rest");

  parameters.slice(0, paired).forEach((parameter, index) => {
    const value = (args[index] as IR.Expression | undefined) ?? literal(undefined);
    const target = parameter.kind === "Default" ? parameter.target : parameter;
    const fallback = parameter.kind === "Default" ? parameter.value : undefined;
    const isAbsent = value.kind === "Literal" && value.value === undefined;
    if (target.kind === "Identifier" && !target.variable.isMutable && (!fallback || value.kind === "Function")) {
      Object.assign(target.variable, { initializer: value, isCallback: value.kind === "Function" });
    }
    if (areAllPlain) return void bindings.operands.push(declarePattern(target, value));
    if (isAbsent) return void bindings.parameters.push(declarePattern(target, fallback ?? value));
    const given = bind(bindings.operands, target.kind === "Identifier" ? target.variable.name : "given", value);
    bindings.parameters.push(declarePattern(target, fallback ? orDefault(given, fallback) : reference(given)));
  });

  const [extraArguments, extraParameters] = [args.slice(paired), parameters.slice(paired)];
  if (extraParameters.length === 0) {
    for (const extra of extraArguments)
      bindings.operands.push(evaluate(extra.kind === "Spread" ? { kind: "Array", elements: [extra] } : extra));
    return bindings;
  }
  // Destructuring the spread itself would stop reading once the parameters are filled.
  const array = reference(bind(bindings.operands, "args", { kind: "Array", elements: extraArguments }));
  const [first] = extraParameters;
  bindings.parameters.push(
    declarePattern(first.kind === "Rest" ? first.target : { kind: "ArrayPattern", elements: extraParameters }, array),
  );
  return bindings;
}

/** Statements that evaluate the receiver of `access` and throw if the call would have, before any argument runs. */
export function bindReceiver(
  body: IR.FunctionNode,
  callee: Callee,
  access: IR.Member,
  args: IR.Call["args"],
  known: { isPresent: boolean; guard?: IR.Wager },
): IR.Statement[] {
  const statements: IR.Statement[] = [];
  // `super.area()` runs the base class's body on this very object.
  const object: IR.Expression = access.object.kind === "Meta" ? { kind: "Meta", word: "this" } : access.object;
  const self = body.receiver ?? bind(statements, "self", object);
  if (body.receiver)
    statements.push(declare(Object.assign(self, { name: "self", kind: "const", isPinned: false }), object));
  if (body.receiver) self.initializer = object;
  const [receiver, key] = [reference(self, object.origin), { ...access.key, twin: undefined }];
  if (known.guard) {
    // The key is only compared, and a private name may stand here outside its class.
    key.wager = known.guard;
    const among = access.dispatch?.among ?? [callee.guess as IR.KnownClass];
    return [...statements, evaluate(guard(receiver, key, among, known.guard))];
  }
  const isPresent =
    callee.receiver === "class" ||
    !!callee.comparedWith ||
    ((known.isPresent || object.kind === "New") && access.key.kind !== "PrivateName");
  const { home, isPlainField } = callee.onlyTarget ?? {};
  // To read such a field does nothing, or throws the same kind of error.
  const isQuiet = (node: IR.Node): boolean =>
    isInert(node) || (node.kind === "Member" && !!isPlainField?.(node) && isQuiet(node.object));
  const failsInTime = args.every(isQuiet) && (!!home || throwsFirstAnyway(body, access.key));
  if (isPresent || failsInTime) return statements;

  let check: IR.Expression = { kind: "ReceiverCheck", object: receiver, key };
  // Looking up an accessor would run its getter.
  if (body.form === "get" || body.form === "set") {
    check =
      key.kind === "PrivateName"
        ? logical(binary({ ...key }, "in", reference(self)), "||", element(receiver, key))
        : requirePresent(reference(self));
  }
  return [...statements, { ...evaluate(check), origin: access.origin }];
}

/** With no such member, `thing.area(next())` throws after `next` has run. `receiver` starts with its binding. */
export function checkOfMember(
  [receiver]: IR.Statement[],
  { onlyTarget }: Callee,
  access: IR.Expression,
): IR.Statement[] {
  if (!onlyTarget?.home || access.kind !== "Member") return [];
  const object = reference(((receiver as IR.Declare).target as IR.Identifier).variable, access.object.origin);
  const check: IR.ReceiverCheck = {
    kind: "ReceiverCheck",
    object,
    key: { ...access.key, twin: undefined },
    home: onlyTarget.home,
  };
  return [{ ...evaluate(check), origin: access.origin }];
}

function isInert(node: IR.Node): boolean {
  return (
    node.kind === "Literal" ||
    node.kind === "PrivateName" ||
    (node.kind === "Identifier" && !node.isEarly && node.variable.kind !== "global")
  );
}

/** Whether the first thing that the body does is to read a property of `this`, which fails for the same receivers. */
function throwsFirstAnyway(body: IR.FunctionNode, key: IR.Expression): boolean {
  // `const items = missing.each(); log();` throws before `log` runs, and a generator's body would not.
  if (body.isGenerator) return false;
  const first =
    body.parameters.every(({ kind }) => kind === "Identifier") && body.body.length > 0
      ? firstOperation(body.body[0])
      : undefined;
  if (
    first?.kind !== "Member" ||
    first.isOptional ||
    first.object.kind !== "Identifier" ||
    first.object.variable !== body.receiver
  )
    return false;
  return key.kind !== "PrivateName" || (first.key.kind === "PrivateName" && first.key.owner === key.owner);
}

function firstOperation(node: IR.Node): IR.Node | undefined {
  if (isInert(node)) return undefined;
  if (node.kind === "Assign" && node.operator === "=") return node;
  let first: IR.Node | undefined;
  forEachChild(
    node,
    (child, key) =>
      (first ??=
        timingOf(node, key) === "once" && node.kind !== "Template" && node.kind !== "Property"
          ? firstOperation(child)
          : node),
  );
  return first ?? node;
}
