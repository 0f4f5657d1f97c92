// The `for...of` loops that need no iterator, or no array, or no pair on each turn.
//
//   for (const [key, value] of Object.entries(stock))      counts through the listing
//   for (const [dx, dy] of [[0, 1], [1, 0]])               one copy of the body for each element
//   for (const [name, price] of prices)                    for (const { 0: name, 1: price } of prices)
//   for (const [, price] of prices)                        for (const price of prices.values())
import { changesIn, type Changes } from "../analysis/changes";
import { Facts } from "../analysis/facts";
import { BOTH_HALVES, halvesRead } from "../analysis/pairs";
import type { Entry } from "../analysis/surroundings";
import { isTable } from "../analysis/tables";
import { inView } from "../inline/listings";
import { siteOf, type Site } from "../inline/site";
import { bind, call, inlined, literal, member, reference } from "../ir/build";
import type * as IR from "../ir/nodes";
import { printedSize } from "../ir/printed-size";
import { sizeOf } from "../ir/traverse";
import { temporary } from "../ir/variables";
import { canCount, countedView, countingLoop, viewOf } from "../simplify/index-loops";
import { varsIn } from "../simplify/tidy-control";
import { byIndex } from "./array-patterns";
import type { Context } from "./context";
import type { ChainContext } from "./fusion";
import { isPaidFor, isWanted, obstacleToNaming } from "./idiom-costs";
import { collectionOf, LARGEST_WRITTEN_OUT, plainArrayOf, shortLiteralOf, shortTableOf } from "./plain-arrays";

const BYTES_OF_COUNTING = 100;

/** For a loop over an array that has just been made, before its children are expanded. */
export function countThroughListing(loop: IR.ForEach, site: Site, context: ChainContext): IR.Statement | undefined {
  if (loop.source.kind === "Identifier" || loop.unroll || !canCount(loop) || !isWanted(site, context)) return undefined;
  const { source, method } = viewOf(loop.source);
  const plain = site.room === "statements" && site.mayGuess ? plainArrayOf(source, context) : undefined;
  const listing = method ? plain && inView(source, method) : plain?.listing;
  const inside = siteOf(loop, "body", loop, site);
  const isMarked = loop.source.kind === "Call" && !!loop.source.marker;
  if (
    !listing ||
    isMarked ||
    obstacleToNaming(["Math"], site, context.world) ||
    !isPaidFor(BYTES_OF_COUNTING, loop, inside, context)
  )
    return undefined;
  const halves = listing.item.key && halvesRead(loop.target, loop);
  const operand = context.visit(listing.operand, loop, site) as IR.Expression;
  loop.target = context.visit(loop.target, loop, siteOf(loop, "target", loop.target, site)) as IR.Pattern;
  const block = context.visit({ kind: "Block", body: loop.body }, loop, inside) as IR.Block;
  loop.body = block.body;
  loop.source = literal(undefined);
  const statements: IR.Statement[] = [];
  const changes = (): Changes => changesOfTurn(loop, !!listing.item.key, context);
  // An expansion has its function simplified.
  const cursor = listing.open({ ...inlined([], operand), origin: operand.origin }, statements, { halves, changes });
  const length = reference(bind(statements, "length", cursor.length));
  return { kind: "Block", body: [...statements, countingLoop(loop, { ...cursor, length })], anchor: loop.anchor };
}

function changesOfTurn({ target, body }: IR.ForEach, isPair: boolean, { surroundings }: Context): Changes {
  const turn = inlined(body, literal(undefined));
  const facts = new Facts(turn, surroundings);
  // A default may run code, and so may the iterator of anything but a pair.
  const parts = target.kind === "ArrayPattern" && isPair ? target.elements : [target];
  const bindsQuietly = parts.every(({ kind }) => kind === "Identifier" || kind === "Hole");
  // The facts of the body alone do not cover what else a `var` is given.
  const isInSight = bindsQuietly && varsIn(body).length === 0;
  return isInSight ? changesIn(turn, facts, "later code") : { runsAnyCode: true, writes: new Set() };
}

/** For any other, once its children are expanded. */
export function simplifyLoop(loop: IR.ForEach, site: Site, context: Context): void {
  const { world, decisions } = context;
  const { source, target } = loop;
  const inside = siteOf(loop, "body", loop, site);
  const rows = shortLiteralOf(source) ?? (target.kind === "Identifier" ? undefined : shortTableOf(source, context));
  const isShort = !!rows?.length && rows.length * sizeOf({ kind: "Block", body: loop.body }) <= LARGEST_WRITTEN_OUT;
  if (isShort && !loop.unroll && site.mayGuess && site.room === "statements") {
    if (isPaidFor((rows.length - 1) * (printedSize(loop, 1) - printedSize(source)), loop, inside, context)) {
      loop.unroll = { isRequired: false };
      return decisions.noteChange(site);
    }
  }
  if (loop.unroll) return;
  if (walkOneHalf(loop, context)) return decisions.noteChange(site);
  const pattern = loop.keyword && byIndex(target);
  const isPlain = (row: Entry | IR.Expression | undefined): boolean =>
    !!row && ("kind" in row ? row.kind === "Array" : isTable(row) && !!row.isPlainArray);
  if (!pattern) return;
  const isProved = !!rows?.every(isPlain) || walksProvedMap(source, context);
  if (!isProved && !world.promises.isArray(target)) return;
  // The passes take apart what `list.entries()` gives.
  if (!isProved && countedView(loop, world.promises, world.settings)?.method) return;
  if (isProved || !world.checks) loop.target = pattern;
  else if (!canCount(loop)) return;
  else {
    const item = temporary("item");
    const value = world.checks.checkIterable(reference(item), target);
    loop.body = [
      { kind: "Declare", keyword: loop.keyword as IR.Keyword, target: pattern, value },
      { kind: "Block", body: loop.body },
    ];
    loop.target = reference(item);
  }
  decisions.noteChange(site);
}

function walkOneHalf(loop: IR.ForEach, context: Context): boolean {
  const { target } = loop;
  if (target.kind !== "ArrayPattern" || target.elements.length > 2 || !canCount(loop)) return false;
  if (!context.world.hasIterators || target.elements.some(({ kind }) => kind === "Default")) return false;
  const { source, method = "entries" } = viewOf(loop.source);
  const { kind, check } = collectionOf(source, context);
  const [half, other] = (kind === "Map" && method === "entries" && halvesRead(target, loop)) || [];
  if (!half || other) return false;
  loop.target = target.elements[BOTH_HALVES.indexOf(half)] as IR.Pattern;
  loop.source = call(member(check(source), half), [], true);
  return true;
}

function walksProvedMap(iterable: IR.Expression, context: Context): boolean {
  const { source, method = "entries" } = viewOf(iterable);
  const { kind, isProved } = collectionOf(source, context);
  return kind === "Map" && isProved && method === "entries";
}
