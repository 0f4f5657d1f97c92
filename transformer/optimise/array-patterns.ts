// Takes arrays apart with no iterator.
//
//   [a, b] = [b, a]                      the passes do without the array
//   const [x, y] = point                 const { 0: x, 1: y } = point
//   const [head, ...tail] = list         const head = list[0], tail = list.slice(1)
import { halvesReadBy } from "../analysis/pairs";
import { fieldsOf } from "../analysis/records";
import { rearrangedBy } from "../inline/listings";
import { siteInside, type Site } from "../inline/site";
import { bind, call, element, inlined, literal, member, reference } from "../ir/build";
import type * as IR from "../ir/nodes";
import { boundVariables, declaredBy } from "../ir/traverse";
import { temporary } from "../ir/variables";
import { varsIn } from "../simplify/tidy-control";
import type { Context } from "./context";
import { isPaidFor, isWanted } from "./idiom-costs";
import { plainArrayOf } from "./plain-arrays";

const BYTES_OF_SWAP = 40;

/** `{ 0: x, 1: y }` for `[x, y]`, which does the same to a real array and asks for no iterator. */
export function byIndex(pattern: IR.Pattern): IR.ObjectPattern | undefined {
  if (pattern.kind !== "ArrayPattern" || pattern.elements.length === 0) return undefined;
  const properties: IR.PatternProperty[] = [];
  for (const [index, target] of pattern.elements.entries()) {
    if (target.kind === "Hole") continue;
    // In `[a = list.push(1, 2), b] = list` the iterator has ended for good. A setter could push as well.
    const inner = target.kind === "Default" ? target.target : target;
    const runsCode = target.kind === "Default" && (target.value.kind !== "Literal" || inner.kind !== "Identifier");
    if (inner.kind === "Rest" || inner.kind === "Member" || (runsCode && index < pattern.elements.length - 1))
      return undefined;
    properties.push({ kind: "PatternProperty", key: literal(index), target });
  }
  return { kind: "ObjectPattern", properties, origin: pattern.origin };
}

export function rewritePattern(node: IR.Declare | IR.Assign, parent: IR.Node, site: Site, context: Context): void {
  const { world, decisions } = context;
  const { target, value } = node;
  if (!value || (node.kind === "Declare" && node.isExported)) return;
  const isLiteral = value.kind === "Array" && !!fieldsOf(value);
  if (isLiteral || (target as IR.ArrayPattern).elements.at(-1)?.kind === "Rest") {
    const isStatement = node.kind === "Declare" || parent.kind === "Expression";
    if ((isLiteral && !node.twin) || !isStatement || !site.mayGuess || site.room !== "statements") return;
    // An expansion has its function simplified.
    const parts = isLiteral
      ? { target, value: inlined([], value) }
      : headAndTail(target as IR.ArrayPattern, value, context);
    if (!parts || !isPaidFor(BYTES_OF_SWAP, node, site, context)) return;
    Object.assign(node, parts);
    node.twin = undefined;
    return decisions.noteChange(site);
  }
  const pattern = byIndex(target);
  const isPlain = !!pattern && !!plainArrayOf(value, context);
  const typed =
    pattern && !isPlain
      ? [value, ...(node.kind === "Declare" ? [target] : [])].find(world.promises.isArray)
      : undefined;
  if (!pattern || !(isPlain || typed)) return;
  node.target = pattern;
  if (typed) node.value = world.checks?.checkIterable(value, typed) ?? value;
  decisions.noteChange(site);
}

/** `[head, tail] = [list[0], list.slice(1)]` for `[head, ...tail] = list`. */
function headAndTail(
  pattern: IR.ArrayPattern,
  value: IR.Expression,
  context: Context,
): { target: IR.Pattern; value: IR.Expression } | undefined {
  const { promises, arrayKindOf, checks } = context.world;
  const heads = pattern.elements.slice(0, -1);
  const { target: tail } = pattern.elements.at(-1) as IR.Rest;
  // In `[a = list.pop(), ...rest] = list` the default runs before the rest is taken.
  if (![...heads, tail].every(({ kind }) => kind === "Identifier" || kind === "Hole")) return undefined;
  const isPlain = !!plainArrayOf(value, context);
  if (!isPlain && !(promises.isArray(value) && arrayKindOf(value) === "array")) return undefined;
  const statements: IR.Statement[] = [];
  const checked = !isPlain && checks?.checkArray(value, { ...member(value, "slice"), origin: value.origin });
  const list = bind(statements, "list", checked || value);
  const elements = [
    ...heads.map((_, index) => element(reference(list), literal(index))),
    call(member(reference(list), "slice"), [literal(heads.length)], true),
  ];
  return {
    target: { kind: "ArrayPattern", elements: [...heads, tail] },
    value: inlined(statements, { kind: "Array", elements }),
  };
}

/** For a function that `parent` declares or passes, as in `([x, y]: Point) => x + y`. */
export function rewriteParameters(node: IR.Node | undefined, parent: IR.Node, site: Site, context: Context): undefined {
  if (node?.kind !== "Function" || !node.parameters.some(({ kind }) => kind === "ArrayPattern")) return;
  const { promises, checks } = context.world;
  const inside = siteInside(node, parent, site);
  if (!isWanted(inside, context) || inside.worklet || node.policy) return;
  const patterns = node.parameters.map((each) => (promises.isArray(each) ? byIndex(each) : undefined));
  if (!patterns.some(Boolean) || !canTakeApartInBody(node, patterns)) return;
  const declarations: IR.Statement[] = [];
  node.parameters = node.parameters.map((written, place) => {
    const target = patterns[place];
    if (!target || !checks) return target ?? written;
    const given = temporary("list", { kind: "parameter" });
    declarations.push({
      kind: "Declare",
      keyword: "let",
      target,
      value: checks.checkIterable(reference(given), written),
    });
    return reference(given);
  });
  node.body = [...declarations, ...node.body];
  context.decisions.noteChange(inside);
}

/** `verify` has to, and nothing is taken on trust that it could not check. */
function canTakeApartInBody(node: IR.FunctionNode, patterns: (IR.ObjectPattern | undefined)[]): boolean {
  const isSimple = node.parameters.every(
    (each, place) =>
      each.kind === "Identifier" || patterns[place]?.properties.every(({ target }) => target.kind === "Identifier"),
  );
  // A generator's body starts late, and in sloppy code plain parameters are tied to `arguments`.
  if (!isSimple || node.isGenerator || !(node.isStrict || node.form === "arrow")) return false;
  const names = node.parameters.flatMap(boundVariables).map(({ name }) => name);
  const redeclares = [...node.body, ...varsIn(node.body)].flatMap(declaredBy).some(({ name }) => names.includes(name));
  return !redeclares && node.body[0]?.kind !== "Opaque";
}

/** In `Object.entries(stock).sort(([, a], [, b]) => a - b)` both arguments are pairs. */
export function readPairsInComparison(node: IR.Call, site: Site, context: Context): undefined {
  const [compare] = node.args;
  if (compare?.kind !== "Function" || !rearrangedBy(node) || !isWanted(site, context)) return;
  if (![0, 1].every((place) => halvesReadBy(compare, place)) || !plainArrayOf(node, context)?.listing?.item.key) return;
  const patterns = compare.parameters.slice(0, 2).map(byIndex);
  patterns.forEach((pattern, place) => (compare.parameters[place] = pattern ?? compare.parameters[place]));
  if (patterns.some(Boolean)) context.decisions.noteChange(site);
}
