// Finds what consumes each generator that has not started, and puts the two together.
import { definitionOf } from "../analysis/definitions";
import type { Facts } from "../analysis/facts";
import { reach } from "../analysis/usage";
import { fuseLoop, isDeferred, usesResult, yieldsOf, type Deferred } from "../inline/generators";
import { lowerReturns } from "../inline/lower-returns";
import {
  assign,
  binary,
  bind,
  breakOut,
  declare,
  element,
  evaluate,
  increment,
  inlined,
  literal,
  reference,
  when,
} from "../ir/build";
import type * as IR from "../ir/nodes";
import { forbidsLifting, timingOf } from "../ir/timing";
import { find, isStatementList, mapChildren, pathTo, replaceChild, sizeOf, walk } from "../ir/traverse";
import { temporary } from "../ir/variables";
import { because, type Reason } from "../reasons";
import { rewriteStatements } from "../simplify/pass";
import type { Wager, Wagers } from "./wagers";

/** How many nodes the further copies of a loop's body may add, which is what keeps a pipeline from growing exponentially. */
const MOST_REPEATED = { wanted: 200, required: 2_000 };

/**
 * Fuses the loops that hold no other such loop, or else turns the other consumers into loops. The facts are out of date
 * after either. `pasteDelegates` optimises a generator's body ahead of its turn, and says whether it had not done so yet.
 */
export function fuseGenerators(
  facts: Facts,
  wagers: Wagers,
  pasteDelegates: (generator: IR.FunctionNode) => boolean,
): boolean {
  if (!find(facts.root, isDeferred)) return false;
  const generatorIn = (source: IR.Expression): Deferred | undefined => {
    const usage = source.kind === "Identifier" ? facts.local(source.variable) : undefined;
    const [read] = usage?.reads ?? [];
    // A second walk would find it exhausted.
    const isWalkedOnce = usage?.reads.length === 1 && !read.isNested && reach(read, usage.declaredAt) === read.at;
    const value = isWalkedOnce ? definitionOf(source, facts) : source;
    return isDeferred(value) ? value : undefined;
  };
  /** Takes the generator out of the variable that holds it. */
  const take = (source: IR.Expression, generator: Deferred): void => {
    if (source !== generator) replaceChild(facts.parentOf(generator), generator, literal(undefined));
  };

  let hasChanged = false;
  // The facts no longer hold for the code around a fused loop.
  const outdated = new Set<IR.Node>();
  rewriteStatements(facts, (statement) => {
    const isLoop = statement.kind === "ForEach" && statement.form === "of";
    const generator = isLoop && !outdated.has(statement) && generatorIn(statement.source);
    if (!generator) return undefined;
    const path = pathTo(statement, facts);
    if (needsResultOfDelegate(generator.callee) && pasteDelegates(generator.callee)) return void (hasChanged = true);
    const yields = yieldsOf(generator.callee, "loop");
    const obstacle = Array.isArray(yields)
      ? obstacleToRepeating(statement, yields.length, generator.deferred as Wager)
      : yields;
    if (obstacle || !Array.isArray(yields)) return void wagers.explain(generator.deferred, obstacle as Reason);
    take(statement.source, generator);
    for (const node of path) outdated.add(node);
    hasChanged = true;
    return fuseLoop(statement, generator, yields);
  });
  if (hasChanged) return true;

  const { root } = facts;
  const visit = (node: IR.Node, parent: IR.Node, hasRoom: boolean): IR.Node => {
    mapChildren(node, (child, key) => {
      const fits =
        isStatementList(node, key) ||
        key === "handler" ||
        key === "cases" ||
        (timingOf(node, key) !== "apart" && !forbidsLifting(node, key));
      return child.kind === "Function" ? child : visit(child, node, hasRoom && fits);
    });
    const changed = hasRoom ? asLoop(node, parent) : undefined;
    hasChanged ||= !!changed;
    return changed ?? node;
  };
  const asLoop = (node: IR.Node, parent: IR.Node): IR.Node | undefined => {
    if (node.kind === "Spread" && parent.kind !== "Object" && generatorIn(node.value))
      return { kind: "Spread", value: collected(node.value) };
    if (node.kind === "Declare" && node.value && generatorIn(node.value) && isFilledLater(node)) {
      const elements = (node.target as IR.ArrayPattern).elements;
      node.value = collected(node.value, elements.at(-1)?.kind === "Rest" ? undefined : elements.length);
      return node;
    }
    const operand = node.kind === "Suspend" && node.operator === "yield*" ? node.operand : undefined;
    const generator = operand && root.kind === "Function" && !root.isAsync && generatorIn(operand);
    if (!generator) return undefined;
    const yields = yieldsOf(generator.callee, "yield*");
    if (!Array.isArray(yields)) return void wagers.explain(generator.deferred, yields);
    // Its yields become this generator's own, and so get what the consumer sends or throws.
    take(operand, generator);
    return lowerReturns(generator.callee.body, "delegate");
  };
  visit(root, root, true);
  return hasChanged;
}

function needsResultOfDelegate(generator: IR.FunctionNode): boolean {
  let isNeeded = false;
  walk(generator, (node, parent) => void (isNeeded ||= usesResult(node, parent)));
  return isNeeded;
}

function obstacleToRepeating(loop: IR.ForEach, count: number, { isRequired }: Wager): Reason | undefined {
  if (loop.readsOwnVariable || loop.keyword?.endsWith("using"))
    return because("unsupportedPosition", "the loop's variable cannot be declared in its body", loop.origin);
  if (count <= 1) return undefined;
  const body: IR.Block = { kind: "Block", body: loop.body };
  const limit = MOST_REPEATED[isRequired ? "required" : "wanted"];
  if ((count - 1) * sizeOf(body) > limit)
    return because(
      "tooLarge",
      `repeating the loop's body at each of its ${count} yields would add over ${limit} nodes`,
      loop.origin,
    );
  const isUnique = (node: IR.Node): boolean =>
    ["Verbatim", "Opaque", "Meta", "FunctionDeclaration"].includes(node.kind) ||
    (node.kind === "Template" && !!node.tag) ||
    (node.kind === "Function" && !!node.dynamicScope);
  const unique = [loop.target, body].map((part) => find(part, isUnique, true)).find((found) => found);
  return (
    unique &&
    because("unsupportedSyntax", "the loop's body has syntax that cannot be repeated at each yield", unique.origin)
  );
}

/** Whether no code can tell that the pattern's variables get their values only after the last item has been taken. */
export function isFilledLater(statement: IR.Declare): boolean {
  const { target, keyword } = statement;
  const isPlain = (part: IR.Pattern | IR.Hole): boolean => {
    if (part.kind === "Default" || part.kind === "Rest")
      return (part.kind === "Rest" || part.value.kind === "Literal") && isPlain(part.target);
    return part.kind === "Hole" || (part.kind === "Identifier" && !part.variable.isFixed);
  };
  return (
    keyword !== "var" && target.kind === "ArrayPattern" && target.elements.length > 0 && target.elements.every(isPlain)
  );
}

/** An array of the items, or of the first `most` of them. */
function collected(source: IR.Expression, most?: number): IR.Expression {
  const statements: IR.Statement[] = [];
  const items = bind(statements, "items", { kind: "Array", elements: [] });
  const [item, count] = [temporary("item", { isNameless: true }), temporary("count", { isMutable: true })];
  const label: IR.Label = { names: ["each"], isIntroduced: true };
  const body: IR.Statement[] = [evaluate(assign(element(reference(items), increment(count)), reference(item)))];
  if (most !== undefined) body.push(when(binary(reference(count), "===", literal(most)), [breakOut(label)]));
  statements.push(declare(count, literal(0)), {
    kind: "ForEach",
    form: "of",
    label,
    keyword: "const",
    target: reference(item),
    source,
    body,
  });
  return inlined(statements, reference(items));
}
