// What has the same value on each turn of a loop, and may be computed ahead of it.
//
// A field is read ahead only if the first turn would certainly read it. Neither a type nor an earlier read makes it safe:
//
//   for (let i = 0; i < list.length; i++) sum += list[0].x;      the list may be empty
//   for (...) if (shape.kind === "circle") sum += shape.radius;   another shape may have a getter
import { freshCopy } from "../ir/copy";
import type * as IR from "../ir/nodes";
import { timingOf } from "../ir/timing";
import { find, forEachChild, isLeaf, mapChildren, sizeOf, variablesDeclaredIn, walk } from "../ir/traverse";
import type { Variable } from "../ir/variables";
import { isChangedBy, type Changes } from "./changes";
import { ANYTHING, canDrop, effectsOf, NOTHING, ownEffectsOf, type Effects } from "./effects";
import type { Facts } from "./facts";
import { COMPARISONS } from "./types";
import type { ValueKeys } from "./value-keys";

export type PureCall = IR.Pure | IR.Call;

export interface InvariantLoads {
  /** Those that run even if the loop has no turn. */
  always: IR.Member[];
  /** Those of its body, and the test that tells, ahead of the loop, whether there is a first turn. */
  onFirstTurn: IR.Member[];
  entryTest?: IR.Expression;
}

const LARGEST_REPEATED_TEST = 24;

export class Invariants {
  /** Whether control is sure to get this far on the first turn. */
  private isCertain = true;
  /** Whether something has run that a `TypeError` must not overtake. */
  private hasActed = false;
  private readonly present = new Set<string | undefined>();
  private declared: Set<Variable> | undefined;

  constructor(
    private readonly loop: IR.Loop | IR.ForEach,
    private readonly changes: Changes,
    private readonly keys: ValueKeys,
    private readonly facts: Facts,
  ) {}

  /** Those that run on any turn, under whatever condition. */
  pureCalls(): Map<string, PureCall> {
    const calls = new Map<string, PureCall>();
    const visit = (node: IR.Node): boolean => {
      const key = (node.kind === "Pure" || node.kind === "Call") && this.keys.ofUse(node, this.loop);
      if (key && this.isInvariant(node)) calls.set(key, node);
      // These run once at most, so nothing is saved.
      return !["Pure", "Function", "Return", "Throw"].includes(node.kind);
    };
    if (this.facts.survey.hasRepeatableCalls)
      forEachChild(this.loop, (child, key) => key !== "init" && key !== "source" && walk(child, visit));
    return calls;
  }

  loads(): InvariantLoads {
    const { loop } = this;
    const { promises } = this.facts.surroundings;
    const found: InvariantLoads = { always: [], onFirstTurn: [] };
    if (loop.kind !== "Loop" || this.changes.runsAnyCode) return found;
    for (const statement of loop.init) this.follow(statement, loop, []);
    const test = loop.isTestedLast ? undefined : loop.test;
    if (test) {
      this.follow(test, loop, found.always);
      const mayDiffer = find(test, (node) => node.kind === "Member" && !!promises.dataAccess(node)?.mayBeGetter);
      found.entryTest = mayDiffer ? undefined : entryTestOf(loop, test, this.facts);
      if (!found.entryTest) return found;
    }
    for (const statement of loop.body) this.follow(statement, loop, test ? found.onFirstTurn : found.always);
    return found;
  }

  private isInvariant(node: IR.Member | PureCall): boolean {
    const declared = (this.declared ??= variablesDeclaredIn(this.loop));
    const isOwn = (part: IR.Node): boolean => part.kind === "Identifier" && declared.has(part.variable);
    const parts = node.kind === "Pure" ? node.inputs : [node];
    return !parts.some((part) => find(part, isOwn)) && !isChangedBy(effectsOf(node, this.facts), this.changes);
  }

  private follow(node: IR.Node, parent: IR.Node, found: IR.Member[]): void {
    if (!this.isCertain || isLeaf(node) || node.kind === "Function" || this.facts.isStable(node)) return;
    if (node.kind === "Pure" || ("label" in node && node.label)) return this.pass(effectsOf(node, this.facts), node);
    if (node.kind === "Member" && this.keys.ofUse(node, parent) && this.isInvariant(node) && this.mayGoFirst(node)) {
      this.present.add(this.keys.of(node.object));
      return void found.push(node);
    }
    forEachChild(node, (child, key) => {
      if (node.kind === "Block" || timingOf(node, key) === "once") this.follow(child, node, found);
      else if (this.isCertain) this.pass(effectsOf(child, this.facts), child);
    });
    // Of two missing objects either may throw first: only the engine's words differ.
    // But until `shape.area` has been found, `shape.side` may be a stranger's getter.
    if (node.kind !== "Member" && !(node.kind === "ReceiverCheck" && !node.home))
      this.pass(ownEffectsOf(node, this.facts), node);
  }

  private pass({ level, writes }: Effects, { kind }: IR.Node): void {
    // Here that is a jump: `if (!hit) continue; sum += hit.x;`.
    if (level === ANYTHING) this.isCertain = false;
    this.hasActed ||= level > NOTHING || kind === "Pure" || (writes.size > 0 && this.facts.mayCatch);
  }

  /** In `out.count++; sum += p.x;` the count goes up before a missing p throws. */
  private mayGoFirst(node: IR.Member): boolean {
    const isPresent = isLeaf(node.key) && this.present.has(this.keys.of(node.object));
    return !this.hasActed || isPresent || effectsOf(node, this.facts).level === NOTHING;
  }
}

/** `0 < n` for `for (let i = 0; i < n; i++)`. Undefined unless it can run twice, and stand for the header when it fails. */
function entryTestOf({ init }: IR.Loop, test: IR.Expression, facts: Facts): IR.Expression | undefined {
  const starts = new Map<Variable, IR.Expression>();
  const atStart = (node: IR.Node): IR.Node => {
    const start = node.kind === "Identifier" && starts.get(node.variable);
    mapChildren(node, atStart);
    return start ? freshCopy(start) : node;
  };
  const isCompared = (variable: Variable): boolean =>
    test.kind === "Binary" &&
    [test.left, test.right].some((side) => side.kind === "Identifier" && side.variable === variable);
  for (const statement of init) {
    // After `for (var i = 0; i < 0; i++)`, i is 0.
    if (statement.kind !== "Declare" || statement.keyword === "var" || statement.target.kind !== "Identifier")
      return undefined;
    const { value, target } = statement;
    if (!value || !isPlainArithmetic(value) || !(isCompared(target.variable) || canDrop(value, facts)))
      return undefined;
    starts.set(target.variable, atStart(freshCopy(value)) as IR.Expression);
  }
  const copy = isPlainArithmetic(test) ? (atStart(freshCopy(test)) as IR.Expression) : undefined;
  return copy && sizeOf(copy) <= LARGEST_REPEATED_TEST ? copy : undefined;
}

function isPlainArithmetic(node: IR.Node): boolean {
  if (node.kind === "Member") return !node.isOptional && isPlainArithmetic(node.object) && isPlainArithmetic(node.key);
  if (node.kind === "Unary") return (node.operator === "-" || node.operator === "!") && isPlainArithmetic(node.operand);
  if (node.kind !== "Binary" && node.kind !== "Logical") return isLeaf(node) || node.kind === "PrivateName";
  const isPlain = node.kind === "Logical" || COMPARISONS.has(node.operator) || ["+", "-", "*"].includes(node.operator);
  return isPlain && isPlainArithmetic(node.left) && isPlainArithmetic(node.right);
}
