// Short ways to make nodes.
import type TS from "typescript";
import type * as IR from "./nodes";
import { createVariable, globalVariable, temporary, type Variable } from "./variables";

// Over half of all nodes are literals and names. Made only here, each kind has one layout in the engine.

export function literal(value: IR.Primitive, origin?: TS.Node): IR.Literal {
  return { kind: "Literal", value, origin, twin: undefined };
}

export function reference(variable: Variable, origin?: TS.Node, isEarly = false): IR.Identifier {
  return { kind: "Identifier", variable, isEarly, origin, twin: undefined };
}

export function member(object: IR.Expression, key: string): IR.Member {
  return { kind: "Member", object, key: literal(key), isDecided: true };
}

export function element(object: IR.Expression, key: IR.Expression): IR.Member {
  return { kind: "Member", object, key, isDecided: true };
}

export function guard(object: IR.Expression, key: IR.Expression, among: IR.KnownClass[], wager: IR.Wager): IR.Guard {
  return { kind: "Guard", object, key, among, wager };
}

/** `variable++` */
export function increment(variable: Variable): IR.Update {
  return { kind: "Update", operator: "++", isPrefix: false, target: reference(variable) };
}

/** `({} = value)`, which throws for null and undefined, and otherwise does nothing. */
export function requirePresent(value: IR.Expression): IR.Assign {
  return assign({ kind: "ObjectPattern", properties: [] }, value);
}

/** `typeof value.key === "function" || null.key`, which throws a `TypeError` as the call of a missing method does. */
export function requireMethod({ object, key }: IR.ReceiverCheck): IR.Logical {
  const kind: IR.Unary = { kind: "Unary", operator: "typeof", operand: element(object, key) };
  return logical(binary(kind, "===", literal("function")), "||", element(literal(null), { ...key }));
}

export function call(callee: IR.Expression, args: IR.Call["args"], hasReceiver = false): IR.Call {
  return { kind: "Call", callee, args, hasReceiver, isDecided: true };
}

export function callBuiltin(object: string, method: string, args: IR.Expression[]): IR.Call {
  return call(member(reference(globalVariable(object)), method), args, true);
}

export function binary(left: IR.Expression, operator: string, right: IR.Expression): IR.Binary {
  return { kind: "Binary", operator, left, right };
}

export function logical(left: IR.Expression, operator: string, right: IR.Expression): IR.Logical {
  return { kind: "Logical", operator, left, right };
}

export function conditional(test: IR.Expression, then: IR.Expression, otherwise: IR.Expression): IR.Conditional {
  return { kind: "Conditional", test, then, otherwise };
}

const OPPOSITES: Record<string, string | undefined> = { "===": "!==", "!==": "===", "==": "!=", "!=": "==" };

/** For use as a test only: the result is right in truth, but need not be a boolean. */
export function negate(test: IR.Expression): IR.Expression {
  if (test.kind === "Unary" && test.operator === "!") return test.operand;
  const opposite = test.kind === "Binary" && OPPOSITES[test.operator];
  return opposite ? binary(test.left, opposite, test.right) : { kind: "Unary", operator: "!", operand: test };
}

export function isNullish(variable: Variable): IR.Expression {
  const equals = (value: null | undefined): IR.Binary => binary(reference(variable), "===", literal(value));
  return logical(equals(null), "||", equals(undefined));
}

/** `variable`, or `fallback` when it is undefined. */
export function orDefault(variable: Variable, fallback: IR.Expression): IR.Expression {
  const isMissing = binary(reference(variable), "===", literal(undefined));
  return { ...conditional(isMissing, fallback, reference(variable)), isDefault: true };
}

export function property(key: string, value: IR.Expression): IR.Property {
  return {
    kind: "Property",
    form: value.kind === "Function" && isMethod(value) ? "method" : "value",
    key: literal(key),
    value,
  };
}

function isMethod(node: IR.FunctionNode): boolean {
  return node.form !== "arrow" && node.form !== "function";
}

export function assign(target: IR.Pattern, value: IR.Expression): IR.Assign {
  return { kind: "Assign", operator: "=", target, value };
}

export function evaluate(value: IR.Expression): IR.ExpressionStatement {
  return { kind: "Expression", value };
}

export function store(variable: Variable, value: IR.Expression): IR.ExpressionStatement {
  return evaluate(assign(reference(variable), value));
}

export function declare(variable: Variable, value?: IR.Expression): IR.Declare {
  return {
    kind: "Declare",
    keyword: value && !variable.isMutable ? "const" : "let",
    target: reference(variable),
    value,
  };
}

/** Appends `const name = value` to `statements`. */
export function bind(statements: IR.Statement[], name: string, value: IR.Expression): Variable {
  const variable = temporary(name, { isNameless: true });
  statements.push(declare(variable, value));
  return variable;
}

export function when(test: IR.Expression, then: IR.Statement[], otherwise: IR.Statement[] = []): IR.If {
  return { kind: "If", test, then, otherwise };
}

export function breakOut(label: IR.Label): IR.Jump {
  return { kind: "Jump", keyword: "break", label };
}

export function inlined(statements: IR.Statement[], value: IR.Expression): IR.Inlined {
  return { kind: "Inlined", body: [...statements, { kind: "Result", value }] };
}

export function resultOf(node: { body: IR.Statement[] }): IR.Result {
  return node.body[node.body.length - 1] as IR.Result;
}

export function returning(
  form: IR.FunctionNode["form"],
  parameters: Variable[],
  value: IR.Expression,
): IR.FunctionNode {
  return {
    kind: "Function",
    form,
    parameters: parameters.map((variable) => reference(variable)),
    body: [{ kind: "Return", value }],
    isStrict: true,
  };
}

/** A function that reads `variable`. */
export function getterOf(variable: Variable, form: IR.FunctionNode["form"]): IR.FunctionNode {
  return returning(form, [], reference(variable));
}

/** A function that assigns its argument to `variable` and returns it. */
export function setterOf(variable: Variable, form: IR.FunctionNode["form"]): IR.FunctionNode {
  const value = temporary("value");
  return returning(form, [value], assign(reference(variable), reference(value)));
}

export function hoistedVariable(name: string): Variable {
  return createVariable(name, "function", { isIntroduced: true, isCaptured: true });
}

export function declareFunction(variable: Variable, value: IR.FunctionNode): IR.FunctionDeclaration {
  return { kind: "FunctionDeclaration", id: reference(variable), value };
}
