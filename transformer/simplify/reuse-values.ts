// Common subexpressions: a data field or a pure call is computed once, while nothing that it reads has changed.
// A field that was just stored is not read back, and what a loop cannot change is computed ahead of it.
//
//   for (let i = 0; i < this.size; i++)        const size = this.size;
//     sum += this.items[i];                    if (0 < size) {
//                                                const items = this.items;
//                                                for (let i = 0; i < size; i++) sum += items[i];
//                                              }
import { costlyMathOf } from "../analysis/builtins";
import { changesIn, isChangedBy, ownChangesOf, type Changes } from "../analysis/changes";
import { commute, effectsOf, ownEffectsOf, type Effects } from "../analysis/effects";
import type { Facts } from "../analysis/facts";
import { flowForward, type FlowClient, type Known } from "../analysis/flow";
import { Invariants, type PureCall } from "../analysis/invariants";
import { withPlainFields } from "../analysis/plain-fields";
import { MOST_REGISTERS, registersOf } from "../analysis/registers";
import { ELEMENTS, NO_PROMISES } from "../analysis/surroundings";
import { TYPE } from "../analysis/types";
import { ValueKeys } from "../analysis/value-keys";
import { assign, declare, evaluate, inlined, reference, store, when } from "../ir/build";
import { fieldKey, spellingOf } from "../ir/classes";
import { freshCopy } from "../ir/copy";
import type * as IR from "../ir/nodes";
import { forbidsLifting, isLogicalAssignment, timingOf } from "../ir/timing";
import { forEachChild, isLeaf, isStatementList, keyOfChild, mapChildren, treeOf, walk } from "../ir/traverse";
import { temporary } from "../ir/variables";
import { cached } from "../memo";
import { isIdentifierName } from "../typescript";
import { Declarations } from "./declarations";
import { rewriteStatements, type Pass } from "./pass";

type AnyLoop = IR.Loop | IR.ForEach;

interface Value {
  /** The read, the call or the assignment that gives it. For a pure call that is hoisted, the loop. */
  source: IR.Member | PureCall | IR.Assign | AnyLoop;
  effects: Effects;
}

type Values = Known<string, Value>;

/** What goes ahead of a loop. With a test, the loop and `tested` go inside an `if`. */
interface Preheader {
  always: IR.Statement[];
  test?: IR.Expression;
  tested: IR.Statement[];
}

const MOST_KNOWN = 64;
const MOST_HOISTED_PER_LOOP = 12;

export const reuseValues: Pass = (given, { optimize }) => {
  const hasLoads = given.surroundings.promises !== NO_PROMISES && given.root.kind === "Function";
  if (optimize !== "speed" || !(hasLoads || given.survey.hasRepeatableCalls)) return false;
  const facts = hasLoads ? withPlainFields(given) : given;
  const search = new Search(facts);
  flowForward(facts, search);
  return search.repeats.size > 0 && rewrite(search, facts);
};

class Search implements FlowClient<string, Value> {
  readonly skipsPureCalls = true;
  /** The expressions whose value is at hand already. */
  readonly repeats = new Map<IR.Node, Value>();
  readonly preheaders = new Map<IR.Node, Preheader>();
  /** The loads that have no room for a statement. */
  readonly inPlace = new Set<IR.Node>();
  private readonly keys: ValueKeys;
  private readonly changes = new Map<IR.Node, Changes>();
  /** How often each object and key are written together, by their last names. */
  private readonly mentions = new Map<string, number>();
  private room: number | undefined;

  constructor(private readonly facts: Facts) {
    this.keys = new ValueKeys(facts);
    if (facts.surroundings.promises !== NO_PROMISES) this.count(facts.root);
  }

  private count(root: IR.Node): void {
    walk(root, (node) => {
      if (node.kind === "Member") this.mentions.set(wordsOf(node), (this.mentions.get(wordsOf(node)) ?? 0) + 1);
      return node.kind !== "Function" || node === root;
    });
  }

  /** Asking whether a field is data is the dearest part of the pass, and most are read just once. */
  private mayRecur(node: IR.Member): boolean {
    return (this.mentions.get(wordsOf(node)) ?? 0) > 1;
  }

  step(node: IR.Node, parent: IR.Node, known: Values): void {
    const key = node.kind === "Member" && !this.mayRecur(node) ? undefined : this.keys.ofUse(node, parent);
    if (key !== undefined && this.reuse(node, key, known)) return;
    if (key === undefined && known.size > 0 && node.kind !== "Pure")
      forgetChanged(known, ownChangesOf(node, this.facts));
    const room = key !== undefined && (node.kind === "Pure" ? "statement" : roomAround(node, this.facts));
    if (room === "assignment") this.inPlace.add(node);
    if (room) this.learn(key, node as IR.Member | PureCall, node, known);
    else if (node.kind === "Assign" && parent.kind === "Expression") this.learnStore(node, known);
  }

  forget(node: IR.Node, known: Values): void {
    forgetChanged(
      known,
      cached(this.changes, node, () => changesIn(node, this.facts, "later code")),
    );
  }

  enterLoop(loop: AnyLoop, known: Values): Values {
    const changes = changesIn(loop, this.facts, "next turn");
    // Then nothing outlasts a turn, or the loop.
    if (changes.runsAnyCode && !this.facts.survey.hasRepeatableCalls) {
      known.clear();
      return new Map();
    }
    const invariants = new Invariants(loop, changes, this.keys, this.facts);
    const { always, onFirstTurn, entryTest } = invariants.loads();
    const ahead: Preheader = { always: this.readAhead(always, known), tested: [] };
    const isNew = (load: IR.Member): boolean => !known.has(this.keys.of(load) as string);
    if (entryTest && onFirstTurn.some(isNew) && this.roomLeft() > 0) {
      ahead.test = entryTest;
      this.count(entryTest);
      this.run(entryTest, loop, known);
    }
    const inLoop = new Map(known);
    if (ahead.test) ahead.tested = this.readAhead(onFirstTurn, inLoop);
    if (ahead.test || ahead.always.length > 0) this.preheaders.set(loop, ahead);

    forgetChanged(inLoop, changes);
    for (const [key, call] of invariants.pureCalls()) if (!inLoop.has(key)) this.learn(key, loop, call, inLoop);
    return inLoop;
  }

  private reuse(node: IR.Node, key: string, known: Values): boolean {
    const value = known.get(key);
    if (!value) return false;
    this.repeats.set(node, value);
    // This `a.b.c` will not run, so a later `a.b` cannot have the value of the one inside it.
    if (node.kind !== "Member" || (isLeaf(node.object) && isLeaf(node.key))) return true;
    walk(node, (part) => {
      const inner = part.kind === "Member" && this.keys.of(part);
      if (inner && known.get(inner)?.source === part) known.delete(inner);
    });
    return true;
  }

  private learn(key: string, source: Value["source"], read: IR.Node, known: Values): void {
    if (known.size < MOST_KNOWN) known.set(key, { source, effects: effectsOf(read, this.facts) });
  }

  private learnStore(node: IR.Assign, known: Values): void {
    const { facts } = this;
    const { target } = node;
    // Sloppy code ignores a store to a frozen object.
    if (target.kind !== "Member" || facts.root.kind !== "Function" || !facts.root.isStrict) return;
    const key = this.mayRecur(target) ? this.keys.of(target) : undefined;
    const {
      field = ELEMENTS,
      mayBeWatched,
      mayConvert,
    } = (key && facts.surroundings.promises.dataAccess(target)) || {};
    // After `state.count = 0`, the read of `state.count` is still what subscribes to it.
    if (mayConvert || (mayBeWatched && node.operator === "=")) return;
    // A typed array rounds what it is given.
    if (key === undefined || field === ELEMENTS || field === "length" || isLogicalAssignment(node)) return;
    // In `list.next.next = other`, or `p.x = (p = q).y`, the same words may name another place afterwards.
    // So they may in `a.b.c += x`, if the `valueOf` of x assigns to `a.b`.
    const place = effectsOf(target.object, facts);
    const between = [effectsOf(node.value, facts), ownEffectsOf(node, facts)];
    const isSamePlace = !place.reads.has(field) && between.every((each) => commute(place, each, facts));
    if (isSamePlace && roomAround(node, facts)) this.learn(key, node, target, known);
  }

  /** Statements that read each of these that is not at hand, so that the loop's own reads become repeats. */
  private readAhead(loads: IR.Member[], known: Values): IR.Statement[] {
    const statements: IR.Statement[] = [];
    for (const load of loads) {
      if (statements.length === MOST_HOISTED_PER_LOOP || this.roomLeft() <= 0) break;
      if (known.has(this.keys.of(load) as string)) continue;
      const statement = evaluate(freshCopy(load));
      this.count(statement);
      this.run(statement.value, statement, known);
      statements.push(statement);
      this.room = this.roomLeft() - 1;
    }
    return statements;
  }

  /** Steps through an expression that is not yet in the tree. It has no effects but its reads. */
  private run(node: IR.Node, parent: IR.Node, known: Values): void {
    forEachChild(node, (child, key) => timingOf(node, key) === "once" && this.run(child, node, known));
    const key = this.keys.ofUse(node, parent);
    if (key !== undefined && !this.reuse(node, key, known)) this.learn(key, node as IR.Member, node, known);
  }

  private roomLeft(): number {
    return (this.room ??= MOST_REGISTERS - registersOf(this.facts.root));
  }
}

function wordsOf({ object, key }: IR.Member): string {
  const owner = object.kind === "Identifier" ? object.variable.name : object.kind === "Member" && fieldKey(object.key);
  return `${owner}.${fieldKey(key)}`;
}

function forgetChanged(known: Values, changes: Changes): void {
  if (!changes.runsAnyCode && changes.writes.size === 0) return;
  for (const [key, { effects }] of known) if (isChangedBy(effects, changes)) known.delete(key);
}

/** How its value can be saved: by a statement ahead of its own, or behind `&&` and in a loop's test by an assignment. */
function roomAround(node: IR.Node, facts: Facts): "statement" | "assignment" | undefined {
  for (let room: ReturnType<typeof roomAround> = "statement"; ;) {
    const parent = facts.parentOf(node);
    const place = keyOfChild(parent, node);
    if (isStatementList(parent, place)) return parent.kind === "Inlined" ? undefined : room;
    if (parent === facts.root || forbidsLifting(parent, place)) return undefined;
    if (timingOf(parent, place) !== "once") {
      const isLoopTest = parent.kind === "Loop" && place === "test";
      if (!isLoopTest && parent.kind !== "Logical" && parent.kind !== "Conditional") return undefined;
      room = "assignment";
    }
    node = parent;
  }
}

function rewrite({ repeats, preheaders, inPlace }: Search, facts: Facts): boolean {
  const { root } = facts;
  const { checkRepeat } = facts.surroundings.promises;
  if (preheaders.size > 0)
    rewriteStatements(facts, (loop) => {
      const { always, test, tested = [] } = preheaders.get(loop) ?? {};
      return always && [...always, test ? when(test, [...tested, loop]) : loop];
    });
  const uses = new Map<Value, IR.Node[]>();
  // From the top, so that the `a.b` in a repeated `a.b.c` needs no variable.
  walk(root, (node) => {
    const value = repeats.get(node);
    if (value) cached(uses, value, () => []).push(node);
    return !value;
  });

  const replacements = new Map<IR.Node, () => IR.Node>();
  const declarations = new Declarations(preheaders.size > 0 ? treeOf(root) : facts);
  const ahead = new Map<IR.Node, IR.Statement[]>();
  for (const [{ source }, later] of uses) {
    if (source.kind === "Loop" || source.kind === "ForEach") {
      cached(ahead, source, () => []).push(hoistCalls(later as PureCall[], replacements, facts));
      continue;
    }
    const saved = temporary(nameFor(source), {
      isMutable: true,
      isAlwaysAssigned: true,
      isNameless: source.kind !== "Pure",
    });
    declarations.add(saved, [source, ...later]);
    const isInPlace = inPlace.has(source);
    const save = (value: IR.Expression): IR.Expression =>
      isInPlace
        ? { ...assign(reference(saved), value), origin: value.origin }
        : inlined([store(saved, value)], reference(saved, value.origin));
    for (const node of later) {
      const earlier = reference(saved, node.origin);
      replacements.set(node, () => (node.kind === "Member" && checkRepeat?.(node, earlier)) || earlier);
    }
    replacements.set(source, () =>
      source.kind === "Assign" && source.operator === "="
        ? Object.assign(source, { value: save(source.value) })
        : save(source),
    );
  }
  const visit = (node: IR.Node): IR.Node => {
    if (!repeats.has(node)) mapChildren(node, visit);
    return replacements.get(node)?.() ?? node;
  };
  visit(root);
  declarations.insert();
  if (ahead.size > 0) rewriteStatements(root, (loop) => ahead.get(loop)?.concat(loop));
  return true;
}

/** Gives the declaration that goes ahead of the loop. */
function hoistCalls(calls: PureCall[], replacements: Map<IR.Node, () => IR.Node>, facts: Facts): IR.Statement {
  // Arithmetic throws on a bigint, a symbol or a missing value, and what the loop's tests show does not hold before it.
  const isTotal = calls.every(
    (call) =>
      call.kind === "Call" || (call.isTotal && call.inputs.every((input) => facts.types.of(input) === TYPE.number)),
  );
  const saved = temporary(nameFor(calls[0]), { isMutable: !isTotal });
  // `if (d !== 0) sum += divide(n, d)` must not throw ahead of its guard, so it is computed on first use.
  for (const call of calls)
    replacements.set(call, () =>
      isTotal ? reference(saved) : { ...assign(reference(saved), (call as IR.Pure).value), operator: "??=" },
    );
  return declare(saved, isTotal ? calls[0] : undefined);
}

function nameFor(source: IR.Member | PureCall | IR.Assign): string {
  if (source.kind === "Call") return `${costlyMathOf(source)}Value`;
  if (source.kind === "Pure") return `${source.name}Value`;
  const { key } = (source.kind === "Assign" ? source.target : source) as IR.Member;
  const name = spellingOf(fieldKey(key) ?? "");
  return isIdentifierName(name) ? name : "item";
}

/** Ends the special treatment of `readnone` calls, so that the other passes can reach into them. */
export const unwrapPureCalls: Pass = ({ root }) => {
  let hasChanged = false;
  const visit = (node: IR.Node): IR.Node => {
    mapChildren(node, (child) => (child.kind === "Function" ? child : visit(child)));
    hasChanged ||= node.kind === "Pure";
    return node.kind === "Pure" ? node.value : node;
  };
  visit(root);
  return hasChanged;
};
