// What each use of a replaced record becomes.
import { answerTo, useOf } from "../analysis/escape";
import type { Facts } from "../analysis/facts";
import type { Holder, Mention, ObjectGroup } from "../analysis/object-groups";
import { conditionAfter, conditionOf, isNullishLiteral, verdictsOf } from "../analysis/presence";
import { isSameShape, type Shape } from "../analysis/records";
import { hasAnyBetween, reach } from "../analysis/usage";
import { assign, binary, bind, evaluate, inlined, literal, reference, store } from "../ir/build";
import { freshCopy } from "../ir/copy";
import { fieldOf, recordOfFields } from "../ir/keys";
import type * as IR from "../ir/nodes";
import { mayStop } from "../ir/timing";
import { childrenByKey, find, isStatementList, keyOfChild, replaceChild } from "../ir/traverse";
import type { Variable } from "../ir/variables";
import { cached } from "../memo";
import { mayHoldStranger, writtenKeys, type RecordPlan } from "./plan-records";
import type { Scalars } from "./scalars";

/** For each node to replace, how to make its replacement once its children have been replaced. */
export type Rewrites = Map<IR.Node, () => IR.Node>;

export function planUse(mention: Mention, scalars: Scalars, plan: RecordPlan, facts: Facts, rewrites: Rewrites): void {
  const { use, holder } = mention;
  const { node } = mention.reference;
  const escape = plan.escapes.get(mention);
  const replace = (old: IR.Node, make: () => IR.Expression): void =>
    void rewrites.set(old, () => ({ ...make(), origin: old.origin }) as IR.Node);
  const isUnmade = scalars.flag === scalars.real || !(mayHoldStranger(holder) || plan.mayFindMade.has(mention));
  const isVirtual = isUnmade && (holder.others.length === 0 || isKnownPresent(mention, facts));
  const either: Scalars["either"] = (ifVirtual, ifReal) => (isVirtual ? ifVirtual : scalars.either(ifVirtual, ifReal));
  const on = (object: IR.Expression, access: IR.Member): IR.Member => ({
    ...access,
    object,
    twin: undefined,
    isDecided: true,
  });
  // `(isUnmade ? boxSize : box.size).x` would need the size whole.
  const readThrough = (first: IR.Member, key: string): void => {
    const steps = readsFrom(first, facts);
    const read = (field: IR.Expression): IR.Expression =>
      steps.reduce((object, step) => ({ ...step, object, key: { ...step.key }, twin: undefined }), field);
    replace(steps.at(-1) ?? first, () => either(read(scalars.read(key)), (real) => read(on(real, first))));
  };

  if (escape) {
    const make = (): IR.Expression => scalars.byShape((shape) => rebuild(shape, scalars, plan.group));
    const makeOnce = (): IR.Expression =>
      inlined(
        [store(scalars.real as Variable, make()), store(scalars.flag as Variable, literal(false))],
        reference(scalars.real as Variable),
      );
    return void rewrites.set(node, () => either(escape.isLast ? make() : makeOnce(), (real) => real));
  }
  switch (use.kind) {
    case "presence":
      return void rewrites.set(node, () => (scalars.real ? reference(scalars.real) : literal(true)));
    case "call":
    case "read":
      if (use.kind === "call") Object.assign(facts.parentOf(use.member), { hasReceiver: false, twin: undefined });
      if (scalars.loadedReads.has(use.member)) return replace(use.member, () => scalars.read(use.key));
      // Reading a field of undefined must still throw.
      if (isVirtual) return replace(use.member, () => scalars.read(use.key));
      return readThrough(use.member, use.key);
    case "check":
      return replace(use.check, () => either(literal(undefined), (object) => ({ ...use.check, object })));
    case "question": {
      const { question } = use;
      const answer = (shape: Shape): IR.Literal => literal(answerTo(question, shape, facts.surroundings));
      return replace(question, () =>
        either(scalars.byShape(answer), (real) => (replaceChild(question, node, real), question)),
      );
    }
    case "write": {
      if (isVirtual) return replace(use.member, () => scalars.read(use.key));
      const change = facts.parentOf(use.member) as IR.Assign | IR.Update;
      const apply = (changed: IR.Assign | IR.Update): IR.Expression =>
        either({ ...freshCopy(changed), target: scalars.read(use.key) }, (real) => ({
          ...freshCopy(changed),
          target: on(real, use.member),
        }));
      if (change.kind === "Update") return replace(change, () => apply(change));
      // In `p.x += keep(p)` the old value comes from the field, and the new one goes to the object.
      return replace(change, () => {
        const statements: IR.Statement[] = [];
        const old = (): IR.Expression => either(scalars.read(use.key), (real) => on(real, freshCopy(use.member)));
        const value =
          change.operator === "=" ? change.value : binary(old(), change.operator.slice(0, -1), change.value);
        const result = apply(assign(use.member, reference(bind(statements, "value", value))));
        return inlined(statements, result);
      });
    }
  }
}

/** The plain reads of named fields that start from the value of `first`, as in `first.size.x`. */
function readsFrom(first: IR.Member, facts: Facts): IR.Member[] {
  const use = useOf(first, facts.parentOf);
  const isPlain = use.kind === "read" && use.node === first && use.member.key.kind === "Literal";
  return isPlain && !mayStop(use.member) && !use.member.wager ? [use.member, ...readsFrom(use.member, facts)] : [];
}

/** Whether a test that has run, or the user's promise, shows that the variable holds an object here. */
function isKnownPresent({ reference, holder, use }: Mention, facts: Facts): boolean {
  const { node } = reference;
  // `verify` checks the promise where a member is used. `return find(key)!` must not make up an object.
  if ("key" in use && holder.others.every(isNullishLiteral) && facts.surroundings.promises.isPresent(node)) return true;
  if (holder.usage.writes.length > 0 && facts.isShared(holder.variable)) return false;
  const absent = holder.others.map((other) => (other as IR.Literal).value);
  const shows = (condition: [IR.Node, boolean] | undefined): boolean =>
    !!condition &&
    verdictsOf(...condition).some(
      // `hit !== undefined` does not rule out null.
      ({ variable, allows }) =>
        (variable === holder.variable || holder.aliases.includes(variable)) && !absent.some(allows),
    ) &&
    isUnchangedSince(condition[0]);
  const isUnchangedSince = (test: IR.Node): boolean => {
    if (holder.usage.writes.length === 0) return true;
    const first = holder.mentions.find((other) => !!find(test, (inner) => inner === other.reference.node)) as Mention;
    return (
      !reference.isNested &&
      !hasAnyBetween(holder.usage.writes, first.reference.at, reach(reference, first.reference.at))
    );
  };
  const tests = cached(testsOfHolders, holder, () => testsOf(holder, facts));
  for (let child: IR.Node = node; child !== facts.root; child = facts.parentOf(child)) {
    const parent = facts.parentOf(child);
    const key = keyOfChild(parent, child);
    const list = isStatementList(parent, key) ? (childrenByKey(parent)[key] as IR.Node[]) : [];
    const isEarlier = (test: IR.Node): boolean =>
      facts.parentOf(test) === parent && list.includes(test) && list.indexOf(test) < list.indexOf(child);
    if (shows(conditionOf(parent, key)) || tests.some((test) => isEarlier(test) && shows(conditionAfter(test))))
      return true;
    // A hoisted function may run before the test above it.
    if (parent.kind === "Function") return false;
  }
  return false;
}

const testsOfHolders = new WeakMap<Holder, IR.Node[]>();

/** The `if` statements that test the holder. */
function testsOf({ mentions }: Holder, facts: Facts): IR.Node[] {
  return mentions.flatMap(({ reference: { parent } }) => {
    while (parent.kind === "Unary" || parent.kind === "Binary" || parent.kind === "Logical")
      parent = facts.parentOf(parent);
    return parent.kind === "If" ? parent : [];
  });
}

/** The object that the scalars stand for, with its class and the order of its keys. */
function rebuild(shape: Shape, scalars: Scalars, group: ObjectGroup): IR.Expression {
  const { keys, isArray, instance } = shape;
  const original = [...group.creations].find(([, other]) => isSameShape(shape, other))?.[0];
  const writtenAs = original?.writtenAs ?? original?.origin;
  if (isArray) return { kind: "Array", elements: keys.map((key) => scalars.read(key)), isRebuilt: true, writtenAs };
  if (!instance?.recipe) {
    const made = recordOfFields(keys.map((key) => [key, scalars.read(key)]));
    return { ...made, isRebuilt: true, instanceOf: instance?.known, maker: instance?.maker, writtenAs };
  }

  const { parameters, unchanged } = instance.recipe;
  const args = parameters.map((key) => (key === undefined ? literal(undefined) : scalars.read(key)));
  const made: IR.New = {
    kind: "New",
    callee: freshCopy((original as IR.New).callee),
    args,
    isDecided: true,
    writtenAs,
  };
  // With `constructor(x = 0)`, an x that has since become undefined would be 0 again.
  const changed = writtenKeys(group).filter((key) => keys.includes(key) && !unchanged.includes(key));
  if (changed.length === 0) return made;
  const statements: IR.Statement[] = [];
  const object = bind(statements, "made", made);
  for (const key of changed) statements.push(evaluate(assign(fieldOf(reference(object), key), scalars.read(key))));
  return inlined(statements, reference(object));
}
