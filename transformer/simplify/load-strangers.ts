// A variable that holds now a record of ours and now an object from outside needs a test at each read. Where fields are
// promised to be data and nothing can change them, the stranger's are read once, as it arrives.
//
//   let z = start;                          let zRe = start?.re;
//   while (z.re < 4) z = z.squared();       while (zRe < 4) zRe = zRe * zRe;
import { ANYTHING, ownEffectsOf } from "../analysis/effects";
import type { Facts } from "../analysis/facts";
import { flowForward } from "../analysis/flow";
import { shapeOfCreation, type Holder, type ObjectGroup } from "../analysis/object-groups";
import { isNullishLiteral } from "../analysis/presence";
import { outcomesOf } from "../analysis/records";
import type * as IR from "../ir/nodes";
import { find } from "../ir/traverse";
import { isIdentifierName } from "../typescript";

/** The reads that need no test. */
export function findLoadedReads(group: ObjectGroup, facts: Facts): Set<IR.Member> {
  const { promises } = facts.surroundings;
  const holders = [...new Set(group.holders.values())];
  const strangers = [...new Set(holders.flatMap(({ others }) => others))]
    .filter((other) => !isNullishLiteral(other))
    .flatMap((other) => (other === facts.root ? parametersAmong(holders, facts) : [other]));
  const isDataInAll = (key: string): boolean => strangers.every((value) => promises.hasField?.(value, key));
  const candidates = new Map<IR.Node, Holder>();
  const keys = new Set<unknown>();
  for (const { use, holder, reference } of strangers.length > 0 ? group.mentions : []) {
    if (use.kind === "write") return new Set();
    if (use.kind !== "read" || use.node !== reference.node || use.member.isOptional) continue;
    const { member, key } = use;
    // In `Some | None`, None's `value` may be a getter that throws.
    if (!isIdentifierName(key) || !promises.dataAccess(member)?.isPresent || !isDataInAll(key)) continue;
    candidates.set(member, holder);
    keys.add(key);
  }
  const loaded = new Set<IR.Member>();
  if (candidates.size === 0) return loaded;

  // After `p = start; start.x++` or `p = start; move(start)`, what was read on arrival is stale.
  const mayChange = (node: IR.Node): boolean => {
    if (["Jump", "Return", "Throw"].includes(node.kind)) return false;
    if (node.kind === "New" && shapeOfCreation(node, facts)?.instance?.recipe) return false;
    const { level, writes } = ownEffectsOf(node, facts);
    return level === ANYTHING || [...writes].some((written) => keys.has(written));
  };
  const holderOf = (node: IR.Node): Holder | undefined =>
    node.kind === "Identifier" ? group.holders.get(node.variable) : undefined;
  const copiedBy = (node: IR.Node): Holder[] =>
    (node.kind === "Declare" || node.kind === "Assign") && node.value && holderOf(node.target)
      ? outcomesOf(node.value).flatMap((source) => holderOf(source) ?? [])
      : [];
  flowForward<Holder, true>(facts, {
    step(node, parent, fresh) {
      if (fresh.has(candidates.get(node) as Holder)) loaded.add(node as IR.Member);
      if (fresh.size > 0 && mayChange(node)) fresh.clear();
      const given = node.kind === "Declare" || node.kind === "Assign" ? node.target : parent === facts.root && node;
      const holder = given && holderOf(given);
      if (holder && copiedBy(node).every((source) => fresh.has(source))) fresh.set(holder, true);
      else if (holder) fresh.delete(holder);
    },
    forget(node, fresh) {
      const isStale = (source: Holder): boolean =>
        !fresh.has(source) && !find(node, (inner) => inner === source.usage.declaration);
      if (find(node, (inner) => mayChange(inner) || copiedBy(inner).some(isStale))) fresh.clear();
    },
  });
  return loaded;
}

/** Among a holder's sources, the function itself stands for what is passed to a parameter. */
function parametersAmong(holders: Holder[], { root }: Facts): IR.Node[] {
  const isHolder = (node: IR.Pattern): boolean =>
    node.kind === "Identifier" && holders.some(({ variable }) => variable === node.variable);
  return (root as IR.FunctionNode).parameters.filter(isHolder);
}
