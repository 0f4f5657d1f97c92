// Where each marker can take effect, and what to say of a place where it cannot.
import type TS from "typescript";
import type { Policy } from "../ir/policy";
import { ts, unwrap } from "../typescript";
import { isAccess, isIteratorGenerator, isPlainAssignment, isWritten, keyOf, outermost } from "./shapes";
import { functionOf } from "./targets";

/** A place that a marker plainly means, and that is not supported. */
export interface Unsupported {
  place: string;
  wayOut: string;
}

const NAME_IT = "Give the function a name with 'function' or 'const', and mark that";
const REMOVE_IT = "Remove the marker";

/** A function that is kept in an object literal, or by `C.prototype.name = function () {}`. */
export interface MemberFunction {
  name: string;
  /** The literal's member, or the target of the assignment. */
  member: TS.Node;
}

export function memberFunctionOf(node: TS.Node): MemberFunction | undefined {
  let member: TS.Node = node;
  if (ts.isFunctionExpression(node) || ts.isArrowFunction(node)) {
    member = outermost(node).parent;
    if (isPlainAssignment(member)) {
      const target = unwrap(member.left);
      const name = isAccess(target) && keyOf(unwrap(target.expression)) === "prototype" ? keyOf(target) : undefined;
      return name === undefined ? undefined : { name, member: target };
    }
    if (!ts.isPropertyAssignment(member)) return undefined;
  } else if (!ts.isMethodDeclaration(node) && !ts.isAccessor(node)) return undefined;
  const { name, parent } = member as TS.PropertyAssignment;
  return ts.isObjectLiteralExpression(parent) && !ts.isComputedPropertyName(name)
    ? { name: name.text, member }
    : undefined;
}

/** Whether the marker takes effect on this declaration. */
export function accepts(node: TS.Node, policy: Policy): boolean {
  if (policy.specialize) return canBeSpecialised(node);
  const isImport = ts.isImportDeclaration(node) || ts.isImportEqualsDeclaration(node);
  if (policy.implementationOnly || isImport) return isImport && !!policy.implementationOnly;
  if (policy.usableFromInline)
    return (
      !ts.isExpression(node) &&
      !ts.isObjectLiteralExpression(node.parent) &&
      !ts.isClassStaticBlockDeclaration(node) &&
      !ts.isParameter(node)
    );
  if (policy.inlinable && (ts.isVariableDeclaration(node) || ts.isClassDeclaration(node))) return true;
  if (!functionOf(node) || ts.isParameter(node)) return false;
  // A request that may go unmet can stand on any function.
  if (policy.inline && (policy.inline !== "always" || memberFunctionOf(node) || isIteratorGenerator(node))) return true;
  if (policy.inline && ts.isConstructorDeclaration(node)) return !isInAmbientClass(node);
  if (policy.inline && ts.isSetAccessor(node)) return !ts.isComputedPropertyName(node.name);
  if (ts.isMethodDeclaration(node) || ts.isGetAccessor(node))
    return ts.isClassLike(node.parent) && !ts.isComputedPropertyName(node.name) && !policy.semantics;
  if (policy.inline && isInAmbientNamespace(node)) return false;
  return ts.isFunctionDeclaration(node) || ts.isVariableDeclaration(node) || ts.isExportAssignment(node);
}

function isInAmbientClass({ parent }: TS.ConstructorDeclaration): boolean {
  return !!(ts.getCombinedModifierFlags(parent) & ts.ModifierFlags.Ambient) || isInAmbientNamespace(parent);
}

export function canBeSpecialised(node: TS.Node): boolean {
  const isNamed = ts.isFunctionDeclaration(node) || ts.isVariableDeclaration(node) || ts.isExportAssignment(node);
  return isNamed && !!(functionOf(node) as TS.FunctionLikeDeclaration | undefined)?.body;
}

function isInAmbientNamespace(node: TS.Node): boolean {
  const isAmbient = (outer: TS.Node): boolean =>
    ts.isModuleDeclaration(outer) && !!(ts.getCombinedModifierFlags(outer) & ts.ModifierFlags.Ambient);
  return !!ts.findAncestor(node, isAmbient);
}

/** Why a marker for functions is not accepted here. Undefined if the place has nothing to do with functions. */
export function unsupportedDeclaration(node: TS.Node): Unsupported | undefined {
  if (ts.isClassLike(node)) return { place: "a class", wayOut: "Mark its methods" };
  if (ts.isModuleDeclaration(node)) return { place: "a namespace", wayOut: "Mark its functions" };
  if (ts.isClassStaticBlockDeclaration(node)) return { place: "a static block", wayOut: "Mark the calls in it" };
  if (ts.isShorthandPropertyAssignment(node)) return { place: "a shorthand property", wayOut: NAME_IT };
  if (!functionOf(node)) return undefined;
  if (ts.isConstructorDeclaration(node)) {
    const place = isInAmbientClass(node) ? "a constructor that is only declared" : "a constructor";
    return { place, wayOut: REMOVE_IT };
  }
  if (ts.isPropertyDeclaration(node)) return { place: "a class field", wayOut: "Make it a method" };
  if (ts.isParameter(node)) return { place: "a parameter", wayOut: NAME_IT };
  if (isInAmbientNamespace(node)) return { place: "a function that is only declared", wayOut: REMOVE_IT };
  const { name } = (ts.isExpression(node) ? outermost(node).parent : node) as TS.NamedDeclaration;
  if (name && ts.isComputedPropertyName(name)) return { place: "a member with a computed name", wayOut: REMOVE_IT };
  if (ts.isSetAccessor(node)) return { place: "a setter", wayOut: REMOVE_IT };
  if (memberFunctionOf(node)) return { place: "a member of a prototype or an object literal", wayOut: NAME_IT };
  return { place: ts.isExpression(node) ? "a function that is only a value" : "a method or a getter", wayOut: NAME_IT };
}

/** Why `@effects(readnone)`, though accepted on these declarations, changes none of their calls. */
export function whyPurityIsUnused(nodes: readonly TS.Node[]): string | undefined {
  if (nodes.some(ts.isClassElement)) return "a member of a class may depend on its 'this'. Make it a function";
  return nodes.some(({ parent }) => ts.findAncestor(parent, ts.isFunctionLike))
    ? "a local function may read the variables around it. Move it to the top level"
    : undefined;
}

/** Why a marker on this call or property access could do nothing. */
export function unsupportedCall(node: TS.Node): Unsupported | undefined {
  return isAccess(node) && isWritten(node)
    ? {
        place: "a property that is assigned or deleted",
        wayOut: "Put it directly before the call that it is meant for",
      }
    : undefined;
}
