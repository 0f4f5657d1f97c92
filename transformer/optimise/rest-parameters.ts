// Names the elements of a rest parameter that is only indexed or destructured, so that no array is made.
//
//   function mix(...args) { const [a, b] = args; }      function mix(arg0 = undefined, arg1 = undefined) { ... }
//
// The defaults keep the function's `length`. No test of the names can tell `mix(1)` from `mix(1, undefined)`, so
// `args.length` is read from `arguments`, once. Where that cannot be, only the patterns go, with their iterators.
import type { World } from "../inline/world";
import { declare, element, literal, member, reference } from "../ir/build";
import type * as IR from "../ir/nodes";
import { isTargetOf, usesAsReference } from "../ir/timing";
import { find, replaceChild, staticKey, treeOf, walk } from "../ir/traverse";
import { temporary, type Variable } from "../ir/variables";
import { isDecorated, ts } from "../typescript";
import { simplifyWithoutPromises } from "./constructors";

const MOST_NAMES = 8;

/** `node` is `args[index]`, `args.length`, or the value of a declaration with `pattern`. */
type Use = { node: IR.Node; parent: IR.Node; index?: number; pattern?: IR.ArrayPattern };

export function nameRestParameter(code: IR.FunctionNode, world: World): boolean {
  const { target } = code.parameters.at(-1) as IR.Rest;
  const variable = target.kind === "Identifier" ? target.variable : undefined;
  if (!variable || variable.isMutable || variable.isFixed || find(code, isDynamic, true)) return false;
  // `emitDecoratorMetadata` lists the types of the parameters.
  const syntax = code.origin;
  const holders = syntax && ts.isFunctionLike(syntax) ? [syntax, syntax.parent, ...syntax.parameters] : [];
  const uses = holders.some(isDecorated) ? undefined : usesOf(variable, target, code);
  if (!uses) return false;

  const patterns = uses.filter(({ pattern }) => pattern);
  const length = Math.max(0, ...uses.map(({ index = -1, pattern }) => pattern?.elements.length ?? index + 1));
  const isCounted = uses.some(({ index, pattern }) => (index ?? pattern) === undefined);
  const isNamed = length > 0 && (!isCounted || mayCountArguments(code));
  if (length > MOST_NAMES || (!isNamed && patterns.length === 0)) return false;

  const stem = variable.name.replace(/(?<=.)s$/, "");
  const { isCaptured } = variable;
  const names = Array.from({ length }, (_, index) => temporary(`${stem}${index}`, { kind: "parameter", isCaptured }));
  const count = temporary("count", { isCaptured });
  const read = (index: number): IR.Expression =>
    isNamed ? reference(names[index]) : element(reference(variable), literal(index));
  for (const { node, parent, index, pattern } of isNamed ? uses : patterns) {
    const elements = pattern?.elements.map((_, place) => read(place)) ?? [];
    if (pattern) (parent as IR.Declare).target = pattern;
    replaceChild(
      parent,
      node,
      pattern ? { kind: "Array", elements } : index === undefined ? reference(count) : read(index),
    );
  }
  const parameters = names.map((name): IR.Default => ({
    kind: "Default",
    target: reference(name),
    value: literal(undefined),
  }));
  if (isNamed) code.parameters.splice(-1, 1, ...parameters);
  if (isNamed && isCounted) {
    const start = code.body.findIndex((first) => first.kind !== "Expression" || first.value.kind !== "Literal");
    code.body.splice(start, 0, declare(count, member({ kind: "Meta", word: "arguments" }, "length")));
  }
  if (patterns.length > 0) simplifyWithoutPromises(code, world).finish();
  return true;
}

/** Sloppy code may have a variable called `arguments`, and an async function may be compiled to one inside another. */
function mayCountArguments({ form, parameters, isStrict, isAsync, isGenerator }: IR.FunctionNode): boolean {
  return form !== "arrow" && parameters.length === 1 && isStrict && !isAsync && !isGenerator;
}

function isDynamic(node: IR.Node): boolean {
  return node.kind === "Function" && !!node.dynamicScope;
}

/** Undefined if the array may be changed, or seen as a whole. */
function usesOf(variable: Variable, declaration: IR.Node, code: IR.FunctionNode): Use[] | undefined {
  const { parentOf } = treeOf(code);
  const uses: (Use | undefined)[] = [];
  walk(code, (node) => {
    if (node.kind === "Identifier" && node.variable === variable && node !== declaration)
      uses.push(node.isEarly ? undefined : useOf(node, parentOf));
  });
  return uses.every((use) => !!use) ? uses : undefined;
}

function useOf(mention: IR.Identifier, parentOf: (node: IR.Node) => IR.Node): Use | undefined {
  const holder = parentOf(mention);
  const outer = parentOf(holder);
  if (holder.kind === "Member" && holder.object === mention && !holder.isOptional) {
    const key = staticKey(holder.key) ?? "";
    if (isTargetOf(outer, holder) || usesAsReference(outer, holder)) return undefined;
    if (key === "length") return { node: holder, parent: outer };
    return /^\d$/.test(key) ? { node: holder, parent: outer, index: Number(key) } : undefined;
  }
  const isCopy = holder.kind === "Spread" && outer.kind === "Array" && outer.elements.length === 1;
  const node = isCopy ? outer : mention;
  const parent = parentOf(node);
  const pattern = parent.kind === "Declare" && parent.value === node ? asArrayPattern(parent.target) : undefined;
  if (!pattern || pattern.elements.some(({ kind }) => kind === "Rest")) return undefined;
  return { node, parent, pattern };
}

/** `[a, b]` also for `{ 0: a, 1: b }`, which the idioms make of it. */
function asArrayPattern(pattern: IR.Pattern): IR.ArrayPattern | undefined {
  if (pattern.kind !== "ObjectPattern") return pattern.kind === "ArrayPattern" ? pattern : undefined;
  const elements = pattern.properties.flatMap((each, index) =>
    each.kind === "PatternProperty" && staticKey(each.key) === String(index) ? [each.target] : [],
  );
  return elements.length === pattern.properties.length ? { kind: "ArrayPattern", elements } : undefined;
}
