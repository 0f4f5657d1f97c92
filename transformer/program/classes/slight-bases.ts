// All that `super(...)` does, where that is only to define fields, and to store its arguments and constants.
import type TS from "typescript";
import { superCallIn } from "../../analysis/unassigned-fields";
import { binary, conditional, literal, reference } from "../../ir/build";
import { isPrivateKey } from "../../ir/classes";
import { freshCopy } from "../../ir/copy";
import type * as IR from "../../ir/nodes";
import { staticKey } from "../../ir/traverse";
import type { Variable } from "../../ir/variables";
import { ts } from "../../typescript";
import type { Sources } from "../sources";
import { fieldsOf, keyOfField, plainStoreIn } from "./layout";
import { isDeclaredNumber, mayBeNumber } from "./numbers";

export interface Work {
  /** The fields that the bases define, in order, with their first values. */
  fields: Map<string, IR.Expression | undefined>;
  stores: [key: string, value: IR.Expression][];
  /** Each store finds its field defined, so it runs no setter and adds no key. */
  storesOnlyToFields: boolean;
}

/** What a name stands for, if it is a parameter that can be read again at any time. */
type Names = (variable: Variable) => IR.Expression | undefined;

export function workOfBase(base: IR.KnownClass, call: IR.Call, project: Sources): Work | undefined {
  const work: Work = { fields: new Map(), stores: [], storesOnlyToFields: true };
  const own: Names = (variable) =>
    variable.kind === "parameter" && !variable.isMutable ? reference(variable) : undefined;
  return addWork(work, base, argumentsOf(call, own), project) ? work : undefined;
}

function isConstant(node: IR.Node): node is IR.Expression {
  const isNegative = node.kind === "Unary" && node.operator === "-";
  return node.kind === "Literal" || (isNegative && node.operand.kind === "Literal");
}

/** A copy of a value that can be evaluated twice, or not at all. */
function plainValueOf(node: IR.Node, names: Names): IR.Expression | undefined {
  const value = node.kind === "Identifier" ? names(node.variable) : isConstant(node) ? node : undefined;
  return value && freshCopy(value);
}

/** The same for a value that is evaluated once. */
function storedValueOf(node: IR.Node, names: Names): IR.Expression | undefined {
  if (node.kind === "Array" && node.elements.length === 0) return { kind: "Array", elements: [] };
  if (node.kind === "Object" && node.properties.length === 0) return { kind: "Object", properties: [] };
  return plainValueOf(node, names);
}

function argumentsOf(call: IR.Call, names: Names): IR.Expression[] | undefined {
  const values = call.args.map((each) => plainValueOf(each, names));
  return values.every((value) => !!value) ? values : undefined;
}

function bindParameters(parameters: IR.Pattern[], args: IR.Expression[]): Names | undefined {
  const given = new Map<Variable, IR.Expression>();
  for (const [index, parameter] of parameters.entries()) {
    const { target, value: fallback } =
      parameter.kind === "Default" ? parameter : { target: parameter, value: undefined };
    if (target.kind !== "Identifier" || (fallback && !isConstant(fallback))) return undefined;
    const passed = args.at(index) ?? literal(undefined);
    const isMissing = passed.kind === "Literal" && passed.value === undefined;
    const tested = fallback && conditional(binary(freshCopy(passed), "===", literal(undefined)), fallback, passed);
    given.set(target.variable, fallback && isMissing ? fallback : tested && !isConstant(passed) ? tested : passed);
  }
  return (variable) => given.get(variable);
}

/** Says whether that was all. */
function addWork(work: Work, known: IR.KnownClass, args: IR.Expression[] | undefined, project: Sources): boolean {
  const { base, construct: code, declaration, members } = known;
  const hasPrivateMethods = [...members.keys()].some((key) => isPrivateKey(key) && !key.includes("Symbol."));
  const names = args && bindParameters(code?.parameters ?? [], args);
  if (!names || hasPrivateMethods || known.obstacle || !ts.isClassLike(declaration)) return false;
  const call = superCallIn(code?.body[0]);
  if (base && !addWork(work, base, code ? call && argumentsOf(call, names) : args, project)) return false;
  if (!addFields(work, known, declaration)) return false;

  const stores = [
    ...known.parameterFields.map((variable) => ({ key: variable.name, value: names(variable) })),
    ...(code?.body.slice(base ? 1 : 0) ?? []).map((statement) => {
      const store = plainStoreIn(statement, code as IR.FunctionNode);
      return { key: store && staticKey(store.target.key), value: store && storedValueOf(store.value, names) };
    }),
  ];
  for (const { key, value } of stores) {
    if (key === undefined || !value) return false;
    work.stores.push([key, freshCopy(value)]);
    work.storesOnlyToFields &&= work.fields.has(key);
    // It is stored before anything can look, so a number may have its first value.
    const field =
      work.fields.has(key) && !work.fields.get(key) && fieldsOf(declaration).find((each) => keyOfField(each) === key);
    if (field && (isDeclaredNumber(field, project) ?? mayBeNumber(value))) work.fields.set(key, literal(0));
  }
  return true;
}

function addFields({ fields }: Work, known: IR.KnownClass, syntax: TS.ClassLikeDeclaration): boolean {
  if (!known.setsFieldsFirst) {
    // A bundler defines the `size;` of a JavaScript class, whatever the tsconfig says.
    const isJavaScript = syntax.getSourceFile().flags & ts.NodeFlags.JavaScriptFile;
    return (isJavaScript ? fieldsOf(syntax) : [...known.fields, ...known.parameterFields]).length === 0;
  }
  for (const { key, initializer } of known.fields) {
    const name = staticKey(key);
    const value = initializer && storedValueOf((initializer.body[0] as IR.Return).value as IR.Node, () => undefined);
    if (name === undefined || fields.has(name) || (initializer && !value)) return false;
    fields.set(name, value);
  }
  return true;
}
