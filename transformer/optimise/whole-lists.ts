// The built-ins that take a whole collection which no chain has made, as loops.
//
//   Object.fromEntries(prices)      for (const pair of prices) object[pair[0]] = pair[1]
//   Math.max(...list)               for (...) most = Math.max(most, list[index])
import { ANY_ITEM } from "../inline/listings";
import { PRICE_OF_LOOP } from "../inline/prices";
import { consumedBy, extremeOf, extremeOfItems, objectOfPairs } from "../inline/sinks";
import { autoAt, type Site } from "../inline/site";
import {
  binary,
  bind,
  breakOut,
  callBuiltin,
  declare,
  element,
  inlined,
  literal,
  reference,
  store,
  when,
} from "../ir/build";
import type * as IR from "../ir/nodes";
import { temporary } from "../ir/variables";
import { because } from "../reasons";
import { countingLoop, viewOf } from "../simplify/index-loops";
import type { Context } from "./context";
import { countsOnJit, isPaidFor, isWanted, obstacleToNaming } from "./idiom-costs";
import { collectionOf, plainArrayOf } from "./plain-arrays";

/** For a call whose operands have been expanded. */
export function loopOverArgument(node: IR.Call, site: Site, context: Context): IR.Inlined | undefined {
  const operand = consumedBy(node, node);
  if (!operand || site.room !== "statements" || !site.mayGuess || !isWanted(site, context)) return undefined;
  const loop = extremeOf(node) ? extremeOfList(node, operand, site, context) : objectOfMap(operand, context);
  if (!loop || obstacleToNaming(["Math", "Object"], site, context.world)) return undefined;
  if (!node.marker && !isPaidFor(PRICE_OF_LOOP.bytes, node, site, context)) return undefined;
  node.lineage ??= site.lineage;
  context.decisions.record(node, undefined, because("loopedMethod", "it became a loop"), "inlined");
  return { ...loop, origin: node.origin };
}

function walk(target: IR.Pattern, source: IR.Expression, label: IR.Label, body: IR.Statement[]): IR.ForEach {
  return { kind: "ForEach", form: "of", keyword: "const", label, target, source, body };
}

function objectOfMap(operand: IR.Expression, context: Context): IR.Inlined | undefined {
  const { source, method = "entries" } = viewOf(operand);
  const { kind, check } = collectionOf(source, context);
  if (kind !== "Map" || method !== "entries" || !context.world.hasIterators) return undefined;
  const statements: IR.Statement[] = [];
  const map = bind(statements, "map", check(source));
  const pair = temporary("pair", { isNameless: true });
  const { total, initial, turn } = objectOfPairs(pair, ANY_ITEM);
  const loop = walk(reference(pair), reference(map), { names: ["pairs"], isIntroduced: true }, turn);
  return inlined([...statements, declare(total, initial), loop], reference(total));
}

function extremeOfList(node: IR.Call, operand: IR.Expression, site: Site, context: Context): IR.Inlined | undefined {
  const { settings, promises, checks } = context.world;
  // The passes spell out the spread of a literal.
  if (operand.kind === "Array" || (autoAt(site, settings) !== "all" && !countsOnJit(node, site, settings)))
    return undefined;
  const isPlain = !!plainArrayOf(operand, context);
  if (!isPlain && !promises.isArray(operand)) return undefined;
  const statements: IR.Statement[] = [];
  const list = bind(statements, "list", (!isPlain && checks?.checkIterable(operand, operand)) || operand);
  const read = (key: IR.Expression): IR.Member => ({ ...element(reference(list), key), isOnArray: true });
  const length = reference(bind(statements, "length", read(literal("length"))));
  const item = temporary("item", { isNameless: true });
  const { total, initial, turn } = extremeOfItems(node, item, true);
  // The `valueOf` of an item could change the list. Until one that is no number comes, nothing has run.
  const whole = callBuiltin("Math", extremeOf(node) as string, [reference(total)]);
  whole.args.push({ kind: "Spread", value: reference(list) });
  const label: IR.Label = { names: ["items"], isIntroduced: true };
  const isOther = binary({ kind: "Unary", operator: "typeof", operand: reference(item) }, "!==", literal("number"));
  const loop = walk(reference(item), reference(list), label, [
    when(isOther, [store(total, whole), breakOut(label)]),
    ...turn,
  ]);
  const counted = countingLoop(loop, { length, itemAt: (index) => read(reference(index)) });
  return inlined([...statements, declare(total, initial), counted], reference(total));
}
