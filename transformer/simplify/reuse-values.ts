// Common subexpressions: a data field or a `readnone` call is computed once, while nothing that it reads has changed.
// A field that was just stored is not read back, and what a loop cannot change is computed ahead of it.
//
//   for (let i = 0; i < this.size; i++)        const size = this.size;
//     sum += this.items[i];                    if (0 < size) {
//                                                const items = this.items;
//                                                for (let i = 0; i < size; i++) sum += items[i];
//                                              }
import { changesIn, isChangedBy, ownChangesOf, type Changes } from "../analysis/changes";
import { commute, effectsOf, ownEffectsOf, type Effects } from "../analysis/effects";
import type { Facts } from "../analysis/facts";
import { flowForward, type FlowClient, type Known } from "../analysis/flow";
import { Invariants } from "../analysis/invariants";
import { ELEMENTS, NO_PROMISES } from "../analysis/surroundings";
import { TYPE } from "../analysis/types";
import { ValueKeys } from "../analysis/value-keys";
import { assign, declare, evaluate, inlined, reference, store, when } from "../ir/build";
import { fieldKey, spellingOf } from "../ir/classes";
import { freshCopy } from "../ir/copy";
import type * as IR from "../ir/nodes";
import { forbidsLifting, isLogicalAssignment, timingOf } from "../ir/timing";
import { forEachChild, isStatementList, keyOfChild, mapChildren, treeOf, walk } from "../ir/traverse";
import { temporary } from "../ir/variables";
import { cached } from "../memo";
import { isIdentifierName } from "../typescript";
import { Declarations } from "./declarations";
import { rewriteStatements, type Pass } from "./pass";

type AnyLoop = IR.Loop | IR.ForEach;

interface Value {
  /** The read, the call or the assignment that gives it. For a pure call that is hoisted, the loop. */
  source: IR.Member | IR.Pure | IR.Assign | AnyLoop;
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
/** Past 128 registers V8's interpreter needs wide bytecodes, and it keeps some for the operands of calls. */
const MOST_VARIABLES = 112;
const MOST_HOISTED_PER_LOOP = 12;

export const reuseValues: Pass = (facts, { optimize }) => {
  const hasLoads = facts.surroundings.promises !== NO_PROMISES && facts.root.kind === "Function";
  if (optimize !== "speed" || !(hasLoads || facts.survey.hasPureCalls)) return false;
  const search = new Search(facts);
  flowForward(facts, search);
  return search.repeats.size > 0 && rewrite(search, facts);
};

class Search implements FlowClient<string, Value> {
  readonly skipsPureCalls = true;
  /** The expressions whose value is at hand already. */
  readonly repeats = new Map<IR.Node, Value>();
  readonly preheaders = new Map<IR.Node, Preheader>();
  private readonly keys: ValueKeys;
  private readonly changes = new Map<IR.Node, Changes>();
  private room: number | undefined;

  constructor(private readonly facts: Facts) {
    this.keys = new ValueKeys(facts);
  }

  step(node: IR.Node, parent: IR.Node, known: Values): void {
    const key = this.keys.ofUse(node, parent);
    if (key !== undefined && this.reuse(node, key, known)) return;
    if (key === undefined && known.size > 0 && node.kind !== "Pure")
      forgetChanged(known, ownChangesOf(node, this.facts));
    if (key !== undefined && (node.kind === "Pure" || runsOnceInItsStatement(node, this.facts)))
      this.learn(key, node as IR.Member | IR.Pure, node, known);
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
    const invariants = new Invariants(loop, changes, this.keys, this.facts);
    const { always, onFirstTurn, entryTest } = invariants.loads();
    const ahead: Preheader = { always: this.readAhead(always, known), tested: [] };
    const isNew = (load: IR.Member): boolean => !known.has(this.keys.of(load) as string);
    if (entryTest && onFirstTurn.some(isNew) && this.roomLeft() > 0) this.run((ahead.test = entryTest), loop, known);
    const inLoop = new Map(known);
    if (ahead.test) ahead.tested = this.readAhead(onFirstTurn, inLoop);
    if (ahead.test || ahead.always.length > 0) this.preheaders.set(loop, ahead);

    forgetChanged(inLoop, changes);
    for (const call of invariants.pureCalls()) {
      const key = this.keys.ofUse(call, loop);
      if (key !== undefined && !inLoop.has(key)) this.learn(key, loop, call, inLoop);
    }
    return inLoop;
  }

  private reuse(node: IR.Node, key: string, known: Values): boolean {
    const value = known.get(key);
    if (!value) return false;
    this.repeats.set(node, value);
    // This `a.b.c` will not run, so a later `a.b` cannot have the value of the one inside it.
    walk(node, (part) => {
      const inner = part.kind === "Member" && this.keys.of(part);
      if (inner && known.get(inner)?.source === part) known.delete(inner);
      return part.kind !== "Pure";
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
    const key = this.keys.of(target);
    const { field = ELEMENTS, mayBeWatched } = (key && facts.surroundings.promises.dataAccess(target)) || {};
    // After `state.count = 0`, the read of `state.count` is still what subscribes to it.
    if (mayBeWatched && node.operator === "=") return;
    // A typed array rounds what it is given.
    if (key === undefined || field === ELEMENTS || field === "length" || isLogicalAssignment(node)) return;
    // In `list.next.next = other`, or `p.x = (p = q).y`, the same words may name another place afterwards.
    // So they may in `a.b.c += x`, if the `valueOf` of x assigns to `a.b`.
    const place = effectsOf(target.object, facts);
    const between = [effectsOf(node.value, facts), ownEffectsOf(node, facts)];
    const isSamePlace = !place.reads.has(field) && between.every((each) => commute(place, each, facts));
    if (isSamePlace && runsOnceInItsStatement(node, facts)) this.learn(key, node, target, known);
  }

  /** Statements that read each of these that is not at hand, so that the loop's own reads become repeats. */
  private readAhead(loads: IR.Member[], known: Values): IR.Statement[] {
    const statements: IR.Statement[] = [];
    for (const load of loads) {
      if (statements.length === MOST_HOISTED_PER_LOOP || this.roomLeft() <= 0) break;
      if (known.has(this.keys.of(load) as string)) continue;
      const statement = evaluate(freshCopy(load));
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
    return (this.room ??= MOST_VARIABLES - variablesIn(this.facts));
  }
}

function variablesIn({ survey }: Facts): number {
  let count = 0;
  for (const { declaration, isCaptured } of survey.usages.values()) if (declaration && !isCaptured) count++;
  return count;
}

function forgetChanged(known: Values, changes: Changes): void {
  if (!changes.runsAnyCode && changes.writes.size === 0) return;
  for (const [key, { effects }] of known) if (isChangedBy(effects, changes)) known.delete(key);
}

function runsOnceInItsStatement(node: IR.Node, facts: Facts): boolean {
  for (;;) {
    const parent = facts.parentOf(node);
    const place = keyOfChild(parent, node);
    if (isStatementList(parent, place)) return parent.kind !== "Inlined";
    if (parent === facts.root || timingOf(parent, place) !== "once" || forbidsLifting(parent, place)) return false;
    node = parent;
  }
}

function rewrite({ repeats, preheaders }: Search, facts: Facts): boolean {
  const { root } = facts;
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
      cached(ahead, source, () => []).push(hoistCalls(later as IR.Pure[], replacements, facts));
      continue;
    }
    const saved = temporary(nameFor(source), {
      isMutable: true,
      isAlwaysAssigned: true,
      isNameless: source.kind !== "Pure",
    });
    declarations.add(saved, [source, ...later]);
    const save = (value: IR.Expression): IR.Expression =>
      inlined([store(saved, value)], reference(saved, value.origin));
    for (const node of later) replacements.set(node, () => reference(saved, node.origin));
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
function hoistCalls(calls: IR.Pure[], replacements: Map<IR.Node, () => IR.Node>, facts: Facts): IR.Statement {
  // Arithmetic throws on a bigint, a symbol or a missing value, and what the loop's tests show does not hold before it.
  const isTotal = calls.every(
    ({ isTotal, inputs }) => isTotal && inputs.every((input) => facts.types.of(input) === TYPE.number),
  );
  const saved = temporary(nameFor(calls[0]), { isMutable: !isTotal });
  // `if (d !== 0) sum += divide(n, d)` must not throw ahead of its guard, so it is computed on first use.
  for (const call of calls)
    replacements.set(call, () =>
      isTotal ? reference(saved) : { ...assign(reference(saved), call.value), operator: "??=" },
    );
  return declare(saved, isTotal ? calls[0] : undefined);
}

function nameFor(source: IR.Member | IR.Pure | IR.Assign): string {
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
