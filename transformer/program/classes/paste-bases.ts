// Does the work of a class's bases in its own constructor. Only a class with no `extends` may leave out `super()`, and V8
// makes its instances faster, so the class is tied to its base afterwards:
//
//   class Dot extends Shape {                       class Dot {
//     constructor(x) { super("dot"); this.x = x; }    static { Object.setPrototypeOf(this, Shape); /* and its prototype */ }
//   }                                                 constructor(x) { this.kind = "dot"; this.x = x; }
//                                                   }
import { superCallIn } from "../../analysis/unassigned-fields";
import { assign, evaluate, member, reference } from "../../ir/build";
import type * as IR from "../../ir/nodes";
import { find } from "../../ir/traverse";
import { createVariable } from "../../ir/variables";
import { ts } from "../../typescript";
import { fieldsOf, keyOfField } from "./layout";
import type { ClassSite } from "./site";
import { workOfBase, type Work } from "./slight-bases";

const MOST_STORES = 16;

export function pasteBases(site: ClassSite): boolean {
  const { code, node, module, project, syntax } = site;
  // A compiler that lowers the class would no longer know where `super.draw()` starts, and may rename one with no name.
  if (!code || !syntax.name || !project.followsTsconfig || module.target < ts.ScriptTarget.ES2022) return false;
  if (project.renamesClasses === "with static blocks too") return false;
  const call = superCallIn(code.body[0]);
  const known = call && isPlainlyDerived(code, call) && !site.hidesObject() ? site.known : undefined;
  const work = call && known?.base && !known.obstacle ? workOfBase(known.base, call, project) : undefined;
  if (!known || !work || work.stores.length + work.fields.size > MOST_STORES) return false;
  if (!canDefineFirst(site, known, work)) return false;

  const receiver = (code.receiver ??= createVariable("this", "this", { isPinned: true }));
  const pasted = work.stores.map(([key, value]) => evaluate(assign(member(reference(receiver), key), value)));
  code.body.splice(0, 1, ...pasted);
  node.inheritedFields = work.fields;
  // A parameter property would come before those, so it has to be spelled out.
  const parameter = work.fields.size > 0 ? fieldsOf(syntax).find(ts.isParameter) : undefined;
  if (parameter && !node.firstValues?.has(parameter)) (node.firstValues ??= new Map()).set(parameter, "undefined");
  return true;
}

/** Without a base, all fields are defined before the defaults of the parameters run, and before what is pasted. */
function canDefineFirst(site: ClassSite, known: IR.KnownClass, { fields, stores, storesOnlyToFields }: Work): boolean {
  const initializers = known.fields.flatMap(({ initializer }) => initializer ?? []);
  if (initializers.length > 0 && !site.code?.parameters.every(isInert)) return false;
  const keys = fieldsOf(site.syntax).map(keyOfField);
  if (stores.length + fields.size === 0 || keys.length + fields.size === 0) return true;
  const isSuper = (node: IR.Node): boolean => node.kind === "Meta" && node.word === "super";
  const looksAtObject = (each: IR.FunctionNode): boolean =>
    !!each.receiver || !!each.dynamicScope || !!find(each, isSuper, true);
  return (
    site.definesFields &&
    storesOnlyToFields &&
    !keys.some((key) => fields.has(key ?? "")) &&
    !initializers.some(looksAtObject)
  );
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
