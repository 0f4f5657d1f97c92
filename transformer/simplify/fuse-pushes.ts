// An array that is filled by `push`, and then only counted or walked once, is not made.
//
//   const paid = [];                                       let count = 0, total = 0;
//   for (...) if (isPaid(order)) paid.push(order);         for (...) if (isPaid(order)) { count++; total += order.price; }
//   let total = 0;
//   for (let i = 0; i < paid.length; i++) total += paid[i].price;
import { declaredName, definitionOf } from "../analysis/definitions";
import { commute, effectsOf, NOTHING } from "../analysis/effects";
import type { Facts } from "../analysis/facts";
import { TYPE } from "../analysis/types";
import type { Reference } from "../analysis/usage";
import { declare, evaluate, increment, inlined, literal, reference } from "../ir/build";
import type * as IR from "../ir/nodes";
import { isTargetOf, usesAsReference } from "../ir/timing";
import { declaredBy, find, freeVariablesOf, pathTo, rewriteNodes, staticKey, walk } from "../ir/traverse";
import { temporary, type Variable } from "../ir/variables";
import { rewriteStatements, type Pass } from "./pass";
import { varsIn } from "./tidy-control";

interface Filled {
  variable: Variable;
  declaration: IR.Declare;
  pushes: Map<IR.Node, IR.Call>;
  lengths: Reference[];
  elements: IR.Member[];
}

/** The loop that walks it, with the statements from the one that pushes up to that loop. */
interface Walk {
  loop: IR.Loop;
  counter: Variable;
  between: IR.Statement[];
  /** The declarations among those that the loop's body needs. */
  needed: IR.Statement[];
}

export const fusePushes: Pass = (facts, { optimize }) => {
  if (optimize !== "speed" || !facts.survey.hasLiterals) return false;
  for (const [variable, { declaration }] of facts.survey.usages) {
    if (declaration?.kind !== "Declare" || declaration.value?.kind !== "Array" || declaration.value.elements.length > 0)
      continue;
    const array = filledBy(variable, declaration, facts);
    const walk = array?.elements.length ? walkOf(array, facts) : undefined;
    if (!array || (array.elements.length > 0 && !(walk && canInterleave(array, walk, facts)))) continue;
    return dissolve(array, walk, facts);
  }
  return false;
};

function filledBy(variable: Variable, declaration: IR.Declare, facts: Facts): Filled | undefined {
  const usage = facts.local(variable);
  if (!usage || usage.isCaptured || usage.writes.length > 0 || variable.isPinned || !declaredName(declaration))
    return undefined;
  const owner = facts.parentOf(declaration);
  if (owner.kind === "Case" || (owner.kind === "Loop" && owner.init.includes(declaration))) return undefined;
  const array: Filled = { variable, declaration, pushes: new Map(), lengths: [], elements: [] };
  for (const read of usage.reads) {
    const { node, parent } = read;
    if (parent.kind !== "Member" || parent.object !== node || parent.isOptional) return undefined;
    const [user, key] = [facts.parentOf(parent), staticKey(parent.key)];
    if (isTargetOf(user, parent)) return undefined;
    if (usesAsReference(user, parent)) {
      const statement = facts.parentOf(user);
      if (key !== "push" || user.kind !== "Call" || statement.kind !== "Expression") return undefined;
      if (user.args.length !== 1 || user.args[0].kind === "Spread") return undefined;
      const holder = facts.parentOf(statement);
      if (holder.kind === "Loop" && holder.init.includes(statement)) return undefined;
      array.pushes.set(statement, user);
    } else if (key === "length") array.lengths.push(read);
    else array.elements.push(parent);
  }
  return array.pushes.size > 0 ? array : undefined;
}

/** For `for (let i = 0; i < list.length; i++)` after the only `push`, if nothing but its `list[i]` reads an element. */
function walkOf({ declaration, pushes, lengths, elements }: Filled, facts: Facts): Walk | undefined {
  const [{ key }] = elements;
  const usage = key.kind === "Identifier" ? facts.local(key.variable) : undefined;
  const start = usage?.declaration;
  const loop = start && facts.parentOf(start);
  if (pushes.size > 1 || !usage || start?.kind !== "Declare" || loop?.kind !== "Loop") return undefined;
  const { variable: counter } = key as IR.Identifier;
  const isCounter = (node: IR.Node): boolean => node.kind === "Identifier" && node.variable === counter;
  const { init, test, update, body } = loop;
  const counts =
    init.length === 1 &&
    init[0] === start &&
    start.keyword === "let" &&
    start.value?.kind === "Literal" &&
    Object.is(start.value.value, 0) &&
    update?.kind === "Update" &&
    update.operator === "++" &&
    usage.writes.length === 1 &&
    usage.writes[0].parent === update;
  if (!counts || test?.kind !== "Binary" || test.operator !== "<" || !isCounter(test.left)) return undefined;

  const owner = facts.parentOf(declaration);
  const list = owner.kind === "If" ? [owner.then, owner.otherwise] : [(owner as IR.Block).body];
  const statements = list.find((each) => each.includes(declaration)) ?? [];
  const placeOf = (node: IR.Node): number => {
    const path = pathTo(node, facts);
    return statements.indexOf(path[path.indexOf(owner) + 1] as IR.Statement);
  };
  const [first, last] = [placeOf([...pushes.keys()][0]), statements.indexOf(loop)];
  const bound = definitionOf(test.right, facts);
  if (first < 0 || first >= last || !lengths.some(({ parent }) => parent === bound) || placeOf(bound) <= first)
    return undefined;
  // In the body, `list.length` is the final one.
  const seesLength = lengths.some(({ parent }) => parent !== bound && placeOf(parent) === last);
  if (seesLength || !elements.every((element) => isCounter(element.key))) return undefined;
  const block: IR.Block = { kind: "Block", body };
  if (varsIn(body).length > 0 || find(block, ({ kind }) => kind === "Function")) return undefined;

  const [between, free] = [statements.slice(first, last), freeVariablesOf(block)];
  const needed = between.filter((statement) => declaredBy(statement).some((variable) => free.has(variable)));
  const canComeFirst = (statement: IR.Statement): boolean => {
    const name = declaredName(statement);
    return !!name && !!facts.local(name.variable) && ((statement as IR.Declare).value?.kind ?? "Literal") === "Literal";
  };
  return needed.every(canComeFirst) ? { loop, counter, between, needed } : undefined;
}

/** Whether no program can tell that each turn of the loop runs at its item's `push`. */
function canInterleave({ pushes, lengths, elements }: Filled, { loop, between, needed }: Walk, facts: Facts): boolean {
  for (const statement of between) walk(statement, (node) => void markArrayRead(node, facts));
  // What is done to the array itself goes with it.
  const own = new Set<IR.Node>([...elements, ...lengths.map(({ parent }) => parent)]);
  for (const push of pushes.values()) own.add(push).add(push.callee);
  const [filling, turn] = [between.filter((statement) => !needed.includes(statement)), loop.body].map((statements) =>
    effectsOf(inlined(statements, literal(undefined)), facts, undefined, own),
  );
  // A `catch` around the `push` must not see what a turn throws.
  return turn.level === NOTHING && commute(filling, turn, facts);
}

/** A package's code has no types, but the array that the project passed to it does. */
export function markArrayRead(node: IR.Node, facts: Facts): void {
  const { promises } = facts.surroundings;
  if (node.kind !== "Member" || node.isOnArray || node.isOptional || node.object.kind !== "Identifier") return;
  const isIndex = staticKey(node.key) === "length" || facts.types.of(node.key) === TYPE.number;
  if (isIndex && !promises.dataAccess(node) && promises.isArray(node.object)) node.isOnArray = true;
}

function dissolve(
  { variable, declaration, pushes, lengths, elements }: Filled,
  walk: Walk | undefined,
  facts: Facts,
): boolean {
  const count = temporary(`${variable.name}Length`, { isMutable: true });
  const [item, index] = [temporary("item", { isNameless: true }), temporary("index")];
  const reads = new Map<IR.Node, Variable>([
    ...lengths.map(({ parent }): [IR.Node, Variable] => [parent, count]),
    ...elements.map((element): [IR.Node, Variable] => [element, item]),
  ]);
  rewriteNodes(facts.root, (node) => {
    const read = node.kind === "Identifier" && node.variable === walk?.counter ? index : reads.get(node);
    return read && reference(read, node.origin);
  });
  return rewriteStatements(facts.root, (statement) => {
    if (statement === declaration)
      return [declare(count, literal(0)), ...(walk?.needed.map((each) => ({ ...each })) ?? [])];
    if (statement === walk?.loop || walk?.needed.includes(statement)) return [];
    const value = pushes.get(statement)?.args[0] as IR.Expression | undefined;
    if (!value) return undefined;
    if (!walk) return [evaluate(value), evaluate(increment(count))];
    return [{ kind: "Block", body: [declare(item, value), declare(index, increment(count)), ...walk.loop.body] }];
  });
}
