// Whether the records of a group can be variables, and in which form.
import { answerTo } from "../analysis/escape";
import { orderEscapes } from "../analysis/escape-order";
import type { Facts } from "../analysis/facts";
import { addsKeys, isLastWord, type Holder, type Mention, type ObjectGroup } from "../analysis/object-groups";
import { isAbsence, isNullishLiteral } from "../analysis/presence";
import { partsOf } from "../analysis/records";
import { between, hasAnyBetween, reach, type Reference } from "../analysis/usage";
import { fieldKey, isPrivateKey } from "../ir/classes";
import type * as IR from "../ir/nodes";
import { isChainStep, isLogicalAssignment, usesAsReference } from "../ir/timing";
import { find, pathTo } from "../ir/traverse";

/**
 * `virtual`: always a record that does not exist. `nullable`: that, or null, undefined or false. `either`: that, or any
 * real value, as a flag tells.
 */
export type Form = "virtual" | "nullable" | "either";

export interface RecordPlan {
  group: ObjectGroup;
  forms: Map<Holder, Form>;
  /** Where the object has to be made after all, and whether that is the last that is seen of it. */
  escapes: Map<Mention, { isLast: boolean }>;
  /** The mentions that may come after such a place. */
  mayFindMade: Set<Mention>;
}

/** How many fields may be written out in all the places that make one group's objects. */
const MOST_REBUILT_FIELDS = 48;

/** Until `isLastChance`, a record that escapes may yet be freed by the expansion of a call or of the record around it. */
export function planRecords(group: ObjectGroup, facts: Facts, isLastChance: boolean): RecordPlan | undefined {
  const holders = [...new Set(group.holders.values())];
  if (group.mentions.some(({ use }) => use.kind === "check" && use.check.kind === "Guard")) return undefined;
  const shown = new Set(group.escapes);
  const escaping = group.mentions.filter((mention) => shown.has(mention) || !canRewrite(mention, group, facts));
  const hasStrangers = holders.some(mayHoldStranger);
  if ((escaping.length > 0 || hasStrangers) && !isLastChance) return undefined;

  if (hasStrangers && (isMostlyStrangers(group, holders, facts) || isOnlyDefault(group, facts))) return undefined;

  // A copy of the module's ORIGIN would not be ORIGIN.
  if (escaping.length > 0 && [...group.creations.keys()].some(({ kind }) => kind === "Identifier")) return undefined;
  if (!escaping.every((mention) => canRebuild(mention, group) && isRare(mention, group, facts))) return undefined;
  if (
    escaping.reduce((sum, { holder }) => sum + holder.shapes.flatMap(({ keys }) => keys).length, 0) >
    MOST_REBUILT_FIELDS
  )
    return undefined;
  const { followed, following } = orderEscapes(escaping, group, facts);
  const escapes = new Map(
    escaping.map((mention) => [mention, { isLast: !followed.has(mention) || isLastWord(mention, group, facts) }]),
  );
  const changes = group.mentions.filter((mention) =>
    escapes.has(mention) ? !escapes.get(mention)?.isLast : mention.use.kind === "write",
  );
  const copies = group.mentions.filter(
    ({ use, holder }) => use.kind === "copy" && group.holders.get(use.target) !== holder,
  );
  if (!changes.every((change) => isSoleOwner(change, copies, group, facts))) return undefined;

  const forms = formsOf(
    holders,
    group,
    changes.filter((change) => escapes.has(change)),
  );
  const isExpressible = (mention: Mention): boolean =>
    escapes.has(mention) || suits(mention, forms.get(mention.holder) as Form, facts);
  return group.mentions.every(isExpressible) ? { group, forms, escapes, mayFindMade: following } : undefined;
}

/** Leaves out each record that would be made only to be a field of another that is taken apart. It can go after that. */
export function withoutInner(plans: RecordPlan[], facts: Facts): RecordPlan[] {
  if (plans.every(({ escapes }) => escapes.size === 0)) return plans;
  const owners = new Map<IR.Node, RecordPlan>();
  for (const plan of plans) {
    for (const creation of plan.group.creations.keys()) owners.set(creation, plan);
    for (const { use } of plan.group.mentions) if (use.kind === "write") owners.set(facts.parentOf(use.member), plan);
  }
  return plans.filter((plan) =>
    [...plan.escapes.keys()].every(({ use }) =>
      pathTo(use.node, facts).every((node) => (owners.get(node) ?? plan) === plan),
    ),
  );
}

/** Whether it may hold an object that is not the group's, or any other value that has fields. */
export function mayHoldStranger({ others }: Holder): boolean {
  return !others.every(isAbsence);
}

/** In `let m = [1, 0]; for (...) m = multiply(m)` one array would go, and every read would gain a test. */
function isMostlyStrangers({ creations }: ObjectGroup, holders: Holder[], facts: Facts): boolean {
  const depthOf = (node: IR.Node): number =>
    pathTo(node, facts).filter(({ kind }) => kind === "Loop" || kind === "ForEach").length;
  const deepest = Math.max(...[...creations.keys()].map(depthOf));
  return holders.some(({ others }) => others.some((other) => !isAbsence(other) && depthOf(other) > deepest));
}

/** In `if (target === undefined) target = new Vec()` the caller nearly always passes one, to save just that. */
function isOnlyDefault({ creations }: ObjectGroup, facts: Facts): boolean {
  return [...creations.keys()].every((creation) => {
    const path = pathTo(creation, facts);
    const at = path.findLastIndex(({ kind }) => kind === "If" || kind === "Conditional" || kind === "Logical");
    const branch = path[at] as IR.If | IR.Conditional | IR.Logical | undefined;
    if (branch?.kind === "Logical") return branch.operator !== "&&" && branch.right === path[at + 1];
    if (branch?.test.kind !== "Binary" || branch.test.operator !== "===") return false;
    const { right } = branch.test;
    return (
      right.kind === "Literal" && right.value === undefined && [branch.then].flat().includes(path[at + 1] as never)
    );
  });
}

function canRewrite({ use, reference, holder }: Mention, group: ObjectGroup, facts: Facts): boolean {
  if (use.kind === "copy" || use.kind === "presence") return true;
  if (use.node !== reference.node || use.kind === "spread") return false;
  if (use.kind === "question") {
    const isAnswered = holder.shapes.every((shape) => answerTo(use.question, shape, facts.surroundings) !== undefined);
    return isAnswered && !(use.question.operator === "in" && addsKeys(group));
  }
  if (use.kind !== "pattern") return true;
  const parent = facts.parentOf(use.statement);
  if (reference.isNested || (parent.kind === "Loop" && parent.init.includes(use.statement))) return false;
  const hasRest = partsOf(use.pattern, holder.shapes[0])?.some(({ key }) => Array.isArray(key));
  if (hasRest && (holder.shapes.length > 1 || addsKeys(group))) return false;
  // A default may assign a new record to the variable while the old one is still being read.
  return holder.usage.writes.length === 0 || isPlainPattern(use.pattern);
}

function isPlainPattern(pattern: IR.Pattern): boolean {
  return !find(
    pattern,
    (node) => node !== pattern && !["PatternProperty", "Identifier", "Literal", "Hole", "Rest"].includes(node.kind),
  );
}

function formsOf(holders: Holder[], group: ObjectGroup, escapes: Mention[]): Map<Holder, Form> {
  const real = new Set([...holders.filter(mayHoldStranger), ...escapes.map(({ holder }) => holder)]);
  for (const holder of real)
    for (const { use } of holder.mentions) if (use.kind === "copy") real.add(group.holders.get(use.target) as Holder);
  return new Map(
    holders.map((holder) => [holder, real.has(holder) ? "either" : holder.others.length > 0 ? "nullable" : "virtual"]),
  );
}

/** Whether the use can be written with a test of what the holder holds. */
function suits({ use, reference, holder }: Mention, form: Form, facts: Facts): boolean {
  if (form === "virtual") return true;
  // `false` has members too, and a pattern may take it apart.
  const throwsIfReal = form === "nullable" && holder.others.every(isNullishLiteral);
  if ("member" in use && use.member.isOptional && !chainToSpellOut(use.member, reference, facts)) return false;
  switch (use.kind) {
    case "write": {
      const parent = facts.parentOf(use.member);
      return (
        !reference.isNested && (parent.kind === "Update" || (parent.kind === "Assign" && !isLogicalAssignment(parent)))
      );
    }
    case "call":
      // A real object's function may want its `this`.
      return throwsIfReal;
    case "pattern":
      // A real array may have an iterator of its own, and a real object other keys.
      return (
        throwsIfReal ||
        (use.pattern.kind === "ObjectPattern" &&
          isPlainPattern(use.pattern) &&
          use.pattern.properties.every(({ kind }) => kind !== "Rest"))
      );
    default:
      return true;
  }
}

export function chainToSpellOut(member: IR.Member, { isNested }: Reference, facts: Facts): IR.Chain | undefined {
  let chain = facts.parentOf(member);
  while (isChainStep(chain)) chain = facts.parentOf(chain);
  return chain.kind === "Chain" && !isNested && !usesAsReference(facts.parentOf(chain), chain) ? chain : undefined;
}

function canRebuild({ holder, reference }: Mention, group: ObjectGroup): boolean {
  if (reference.isNested || addsKeys(group)) return false;
  const written = writtenKeys(group);
  return holder.shapes.every(({ methods, instance }) => {
    const recipe = instance?.recipe;
    // Any other constructor would have its effects twice.
    if (instance && !instance.maker)
      return !!recipe && written.every((key) => !isPrivateKey(key) || recipe.unchanged.includes(key));
    return methods.length === 0;
  });
}

export function writtenKeys({ mentions }: ObjectGroup): string[] {
  return [...new Set(mentions.flatMap(({ use }) => (use.kind === "write" ? [use.key] : [])))];
}

/** Whether some of the group's objects may never get to the escape. If all do, nothing is saved by making them late. */
function isRare({ reference, holder }: Mention, group: ObjectGroup, facts: Facts): boolean {
  const { declaredAt } = holder.usage;
  const { jumps, returns } = facts.survey;
  // `list[i]` is what the array was made for.
  if (reference.parent.kind === "Member" && fieldKey(reference.parent.key) === undefined) return false;
  // So is `found.push(x)` in a loop, where a test of whether it exists yet would run on each turn.
  const isInLaterLoop = (reference.loop?.start ?? -1) > declaredAt;
  if (isInLaterLoop && reference.parent.kind === "Member" && holder.shapes.every(({ isArray }) => isArray))
    return false;
  if (hasAnyBetween(returns, declaredAt, reference.at)) return true;
  if ([...between(jumps, declaredAt, reference.at)].some(({ targetAt }) => targetAt < declaredAt)) return true;

  const path = pathTo(reference.node, facts);
  return [...group.creations.keys()].some((creation) => {
    const other = pathTo(creation, facts);
    const fork = path.findIndex((node, depth) => node !== other[depth]);
    const isBranch = (node: IR.Node, depth: number): boolean => {
      const parent = path[fork + depth - 1];
      if (parent.kind === "If" || parent.kind === "Conditional") return depth > 0 && parent.test !== node;
      return node.kind === "Case" || node.kind === "Catch" || (parent.kind === "Logical" && parent.right === node);
    };
    return (
      path.slice(fork).some(isBranch) || other.slice(fork).some(({ kind }) => kind === "Loop" || kind === "ForEach")
    );
  });
}

/** After `b = a; b.x = 1`, a.x is 1 too, which separate variables would not show. */
function isSoleOwner(change: Mention, copies: Mention[], group: ObjectGroup, facts: Facts): boolean {
  if (change.use.kind === "write" && (copies.length > 0 || change.holder.usage.writes.length > 0)) {
    // `p.x = (p = other, 1)` changes the old p.
    const assignment = facts.parentOf(change.use.member);
    const givesRecord = (node: IR.Node): boolean =>
      "target" in node &&
      node.target?.kind === "Identifier" &&
      group.holders.has(node.target.variable) &&
      (group.holders.get(node.target.variable) === change.holder
        ? node.kind === "Assign"
        : copies.some(({ use }) => use.kind === "copy" && use.target === (node.target as IR.Identifier).variable));
    if ((assignment.kind !== "Assign" && assignment.kind !== "Update") || find(assignment, givesRecord)) return false;
  }
  return copies.every(
    (copy) => isMove(copy) || (!change.reference.isNested && reach(change.reference, group.start) < copy.reference.at),
  );
}

/** Whether the variable that a record is copied from is never looked into again. */
function isMove(copy: Mention): boolean {
  const { mentions, usage } = copy.holder;
  const isLast =
    mentions.findLast(({ use }) => use.kind !== "presence") === copy &&
    reach(copy.reference, usage.declaredAt) === copy.reference.at;
  return isLast && !mentions.some(({ reference }) => reference.isNested);
}
