// Does the work of a class's bases in its own constructor. Only a class with no `extends` may leave out `super()`, and V8
// makes its instances faster, so the class is tied to its base afterwards:
//
//   class Dot extends Shape {                       class Dot {
//     constructor(x) { super("dot"); this.x = x; }    static { Object.setPrototypeOf(this, Shape); /* and its prototype */ }
//   }                                                 constructor(x) { this.kind = "dot"; this.x = x; }
//                                                   }
import { superCallIn } from "../../analysis/unassigned-fields";
import { assign, evaluate, literal, member, reference } from "../../ir/build";
import { isPrivateKey } from "../../ir/classes";
import type * as IR from "../../ir/nodes";
import { find, staticKey } from "../../ir/traverse";
import { createVariable, type Variable } from "../../ir/variables";
import { ts } from "../../typescript";
import { fieldsOf, plainStoreIn } from "./layout";
import type { ClassSite } from "./site";

/** An argument that can be evaluated again, or not at all. */
type Plain = IR.Literal | IR.Identifier;
type Store = [key: string, value: Plain];

const MOST_STORES = 8;

export function pasteBases(site: ClassSite): boolean {
  const { code, node, module, project, syntax } = site;
  // A compiler that lowers the class would no longer know where `super.draw()` starts.
  if (!code || !syntax.name || !project.followsTsconfig || module.target < ts.ScriptTarget.ES2022) return false;
  const call = superCallIn(code.body[0]);
  const known = call && isPlainlyDerived(code, call) && !site.hidesObject() ? site.known : undefined;
  if (!call || !known?.base || known.obstacle) return false;
  const stores = storesOf(known.base, argumentsOf(call, code, new Map()));
  if (!stores || stores.length > MOST_STORES) return false;

  // Without a base the fields come before the defaults of the parameters, and before what is pasted.
  const hasDefaults = code.parameters.some((each) => !isInert(each));
  const fields = fieldsOf(syntax);
  if (stores.length > 0 && (fields.length > 0 || hasPrivateMembers(known))) return false;
  if (hasDefaults && fields.some((field) => !ts.isParameter(field) && field.initializer)) return false;

  const receiver = (code.receiver ??= createVariable("this", "this", { isPinned: true }));
  const pasted = stores.map(([key, value]) => evaluate(assign(member(reference(receiver), key), copyOf(value))));
  code.body.splice(0, 1, ...pasted);
  node.isTiedLate = true;
  return true;
}

/** Whether it does nothing that only a derived constructor would throw for, such as `return 1` or an early `this`. */
function isPlainlyDerived(code: IR.FunctionNode, call: IR.Call): boolean {
  const isSuper = (node: IR.Node): boolean => node.kind === "Meta" && node.word === "super";
  const isThis = (node: IR.Node): boolean => node.kind === "Identifier" && node.variable === code.receiver;
  const isOtherCall = (node: IR.Node): boolean => node !== call && node.kind === "Call" && isSuper(node.callee);
  return (
    !code.parameters.some((parameter) => find(parameter, (node) => isThis(node) || isSuper(node), true)) &&
    !find(code, (node) => isOtherCall(node) || (node.kind === "Function" && !!node.dynamicScope), true) &&
    !find(code, (node) => node.kind === "Return" && !!node.value && !isThis(node.value))
  );
}

function isInert(parameter: IR.Pattern): boolean {
  if (parameter.kind === "Default") return parameter.value.kind === "Literal" && isInert(parameter.target);
  return parameter.kind === "Rest" ? isInert(parameter.target) : parameter.kind === "Identifier";
}

function hasPrivateMembers({ members }: IR.KnownClass): boolean {
  return [...members.keys()].some((key) => isPrivateKey(key) && !key.includes("Symbol."));
}

function copyOf(value: Plain): Plain {
  return value.kind === "Literal" ? literal(value.value) : reference(value.variable);
}

/** `given` has what a base's parameters hold. The class's own stand for themselves, unless a setter could change them. */
function valueOf(node: IR.Node, code: IR.FunctionNode, given: Map<Variable, Plain>): Plain | undefined {
  if (node.kind === "Literal") return node;
  if (node.kind !== "Identifier" || node.variable.kind !== "parameter" || node.variable.isMutable) return undefined;
  return given.get(node.variable) ?? (code.twin ? node : undefined);
}

function argumentsOf(call: IR.Call, code: IR.FunctionNode, given: Map<Variable, Plain>): Plain[] | undefined {
  const values = call.args.map((each) => valueOf(each, code, given));
  return values.every((value) => !!value) ? values : undefined;
}

/** All that constructing the class does, if that is only to store its arguments and constants. */
function storesOf(known: IR.KnownClass, args: Plain[] | undefined): Store[] | undefined {
  const { base, construct: code } = known;
  const hasFields = known.fields.length + known.parameterFields.length > 0 || hasPrivateMembers(known);
  if (!args || hasFields || known.obstacle || !ts.isClassLike(known.declaration)) return undefined;
  if (!code) return base ? storesOf(base, args) : [];

  const given = new Map<Variable, Plain>();
  for (const [index, parameter] of code.parameters.entries()) {
    if (parameter.kind !== "Identifier") return undefined;
    given.set(parameter.variable, args.at(index) ?? literal(undefined));
  }
  const call = superCallIn(code.body[0]);
  const stores = base ? call && storesOf(base, argumentsOf(call, code, given)) : [];
  for (const statement of stores ? code.body.slice(base ? 1 : 0) : []) {
    const store = plainStoreIn(statement, code);
    const [key, value] = store ? [staticKey(store.target.key), valueOf(store.value, code, given)] : [];
    if (key === undefined || !value) return undefined;
    stores?.push([key, value]);
  }
  return stores;
}
