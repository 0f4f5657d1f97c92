// The small idioms that make an array or an iterator for a moment, or look up what is known, as code that does not.
//
//   [a, b].includes(x)                   x === a || x === b
//   Kind.Add                             "add"
import type { Site } from "../inline/site";
import { binary, bind, inlined, literal, logical, reference } from "../ir/build";
import type * as IR from "../ir/nodes";
import { printedSize } from "../ir/printed-size";
import { minifiedSize } from "../ir/size";
import { isTargetOf, mayStop, usesAsReference } from "../ir/timing";
import { rootObjectOf, staticKey } from "../ir/traverse";
import { because } from "../reasons";
import { readPairsInComparison, rewriteParameters, rewritePattern } from "./array-patterns";
import type { Context } from "./context";
import { isPaidFor, isWanted } from "./idiom-costs";
import { shortLiteralOf, shortTableOf } from "./plain-arrays";
import { writable } from "./surroundings";
import { simplifyLoop } from "./walks";
import { loopOverArgument } from "./whole-lists";

/** A longer constant is not repeated at each use. */
const LONGEST_CONSTANT = 32;
const BYTES_OF_COMPARISON = 12;

/** For a node whose children have been expanded. It may be changed in place. */
export function rewriteIdiom(node: IR.Node, parent: IR.Node, site: Site, context: Context): IR.Node | undefined {
  switch (node.kind) {
    case "Member":
      return enumValueOf(node, parent, site, context);
    case "Call":
      return rewriteCall(node, site, context);
    case "FunctionDeclaration":
      return rewriteParameters(node.value, node, site, context);
    case "Declare":
    case "Assign":
      rewriteParameters(node.value, node, site, context);
      if (node.target.kind === "ArrayPattern" && isWanted(site, context)) rewritePattern(node, parent, site, context);
      return undefined;
    case "ForEach":
      if (node.form === "of" && isWanted(site, context)) simplifyLoop(node, site, context);
      return undefined;
    default:
      return undefined;
  }
}

function rewriteCall(node: IR.Call, site: Site, context: Context): IR.Expression | undefined {
  if (node.marker === "never") return undefined;
  readPairsInComparison(node, site, context);
  for (const argument of node.args) rewriteParameters(argument, node, site, context);
  if (node.callee.kind !== "Member" || !node.hasReceiver) return undefined;
  return staticKey(node.callee.key) === "includes"
    ? comparisonsFor(node, node.callee.object, site, context)
    : loopOverArgument(node, site, context);
}

function enumValueOf(node: IR.Member, parent: IR.Node, site: Site, context: Context): IR.Literal | undefined {
  const root = rootObjectOf(node);
  if (root.kind !== "Identifier" || !["enum", "import", "namespace"].includes(root.variable.kind)) return undefined;
  if (isTargetOf(parent, node) || usesAsReference(parent, node) || mayStop(node) || !isWanted(site, context))
    return undefined;
  const constant = context.world.isEnumMember(node) ? context.world.constantOf(node) : undefined;
  return constant && minifiedSize(constant) <= LONGEST_CONSTANT ? literal(constant.value, node.origin) : undefined;
}

function comparisonsFor(node: IR.Call, list: IR.Expression, site: Site, context: Context): IR.Expression | undefined {
  const [sought, another] = node.args;
  if (!sought || another || sought.kind === "Spread" || mayStop(node) || !isWanted(site, context)) return undefined;
  const entries = shortLiteralOf(list) ?? shortTableOf(list, context) ?? [];
  const elements = entries.flatMap((each) => (each && "kind" in each ? [each] : []));
  if (elements.length === 0 || elements.length < entries.length) return undefined;
  const constants = elements.map((each) => writable(context.world.evaluate(each), context.world));
  const isName =
    sought.kind === "Identifier" && !sought.isEarly && !sought.variable.isReactive && sought.variable.kind !== "global";
  const needsVariables = !isName || constants.includes(undefined);
  if (needsVariables && site.room !== "statements") return undefined;
  const bytes = elements.reduce(
    (sum, each) => sum + (list.kind === "Array" ? 0 : printedSize(each)) + BYTES_OF_COMPARISON,
    0,
  );
  if (!isPaidFor(bytes, node, site, context)) return undefined;

  // Every element is evaluated before any is compared.
  const statements: IR.Statement[] = [];
  const operands = elements.map((each, index): (() => IR.Expression) => {
    const constant = constants[index];
    if (constant) return () => literal(constant.value);
    const held = bind(statements, "item", each);
    return () => reference(held);
  });
  const variable = needsVariables ? bind(statements, "value", sought) : (sought as IR.Identifier).variable;
  const value = (): IR.Expression => reference(variable, sought.origin);
  const anyOf = (tests: IR.Expression[]): IR.Expression => tests.reduce((left, right) => logical(left, "||", right));
  // `[NaN].includes(NaN)` is true, and esbuild warns of `x === NaN`.
  const isNaNAt = (index: number): boolean => Number.isNaN(constants[index]?.value);
  const tests: IR.Expression[] = operands
    .filter((_, index) => !isNaNAt(index))
    .map((operand) => binary(value(), "===", operand()));
  const mayBeNaN = operands.filter((_, index) => !constants[index] || isNaNAt(index));
  if (mayBeNaN.length > 0)
    tests.push(
      logical(binary(value(), "!==", value()), "&&", anyOf(mayBeNaN.map((each) => binary(each(), "!==", each())))),
    );
  node.lineage ??= site.lineage;
  context.decisions.record(node, undefined, because("loopedMethod", "it became a row of comparisons"), "inlined");
  return Object.assign(needsVariables ? inlined(statements, anyOf(tests)) : anyOf(tests), { origin: node.origin });
}
