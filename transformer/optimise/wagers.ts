// Tentative expansions. One that is lost is banned, and the code around it is optimised afresh without it.
import { builtinName } from "../analysis/builtins";
import { usualOutcomesOf } from "../analysis/records";
import { findClosuresOfEachTurn, findRetainingClosures } from "../analysis/retention";
import { findCallHeavy, type Weighed } from "../inline/calls-left";
import { isDeferred } from "../inline/generators";
import { sloppyReason } from "../inline/summary";
import type * as IR from "../ir/nodes";
import { walk } from "../ir/traverse";
import { cached } from "../memo";
import { because, type Reason } from "../reasons";

export interface Wager extends Weighed {
  /** That of its site. */
  unit: IR.Node | undefined;
  isRequired?: boolean;
}

/** After this many attempts, a function that loses another wager gets no tentative expansion at all. */
const PATIENT_ATTEMPTS = 3;

const NOT_CONSUMED = because(
  "suspends",
  "it is a generator, and no 'for...of', spread, pattern or 'yield*' here is the only use of what it returns",
);

const UNDECIDED_CLASS = because("unknownCallee", "the receiver has one of several classes, and is needed as a whole");

const NO_ROOM = because(
  "readByShape",
  "its body needs statements, which would cut a method's call, a chain of calls or a test that a bundler decides",
);

export class Wagers {
  private readonly banned = new Map<string, Reason>();
  private readonly givenUp = new Map<IR.Node | undefined, Reason>();
  private readonly numbers = new Map<object | undefined, number>();
  private readonly explanations = new Map<string, Reason>();
  private attempts = 0;

  /** Names a call by the calls whose expansions it came out of. */
  trailTo(trail: string, node: IR.Node): string {
    return `${trail}/${cached(this.numbers, node.origin, () => this.numbers.size)}`;
  }

  /** Why the call is not to be tried again. */
  banOn(key: string): Reason | undefined {
    return this.banned.get(key);
  }

  /** Why the call is not to be tried again, if that would count on an object vanishing. */
  banOnVanishing({ key, unit }: Wager): Reason | undefined {
    return this.banned.get(key) ?? this.givenUp.get(unit);
  }

  /** Notes why a wager is being lost, for the ban. */
  explain({ key }: IR.Wager, reason: Reason): void {
    this.explanations.set(key, reason);
  }

  /** Bans the wagers that simplified code shows to be lost, and returns the nodes that came out of them. */
  banLost(root: IR.Node): Set<IR.Node> {
    const lost = new Map<Wager, Reason>();
    const calls = new Map<Wager, number>();
    const staked = new Map<IR.Node, Wager>();
    const [closures, withResult] = [[] as IR.FunctionNode[], new Set<IR.Wager | undefined>()];
    walk(root, (node, parent) => {
      const wager = node.wager as Wager | undefined;
      if (wager?.weighed && node.kind === "Function") closures.push(node);
      if (wager?.weighed && ["Object", "Array", "New"].includes(node.kind)) withResult.add(wager);
      if (wager || isDeferred(node)) staked.set(node, (isDeferred(node) ? node.deferred : wager) as Wager);
      if (isDeferred(node)) lost.set(node.deferred as Wager, this.explanations.get(node.deferred.key) ?? NOT_CONSUMED);
      if (node.kind === "Call" && node.standsFor) {
        staked.set(node, node.standsFor as Wager);
        lost.set(node.standsFor as Wager, NO_ROOM);
      }
      if (wager && node.kind === "ForEach")
        lost.set(
          wager,
          because("suspends", "it delegates with 'yield*' to something that cannot be inlined", node.source.origin),
        );
      if (wager && node.kind === "Guard") lost.set(wager, unprovedClass(node.among));
      if (wager && node.kind === "Member")
        lost.set(wager, node.isSloppy ? sloppyReason(node) : unprovedClass(node.dispatch?.among));
      if (wager && node.kind === "Binary" && !lost.has(wager)) lost.set(wager, UNDECIDED_CLASS);
      if (wager && node.kind === "PrivateName")
        lost.set(wager, because("unreachableName", `it uses '${node.name}', which only its class can`, node.origin));
      if (wager?.weighed?.needsResultToVanish && ["Object", "Array", "New"].includes(node.kind))
        lost.set(wager, because("notWorthIt", "the object that it returns would still be made"));
      if (wager?.weighed && node.kind === "Call" && parent?.kind !== "Throw")
        calls.set(wager, (calls.get(wager) ?? 0) + 1);
    });
    for (const [wager, reason] of findCallHeavy(calls)) lost.set(wager, reason);
    const gainingLittle = closures.filter(
      ({ wager }) => (wager as Wager).weighed?.savesOnlyCall || withResult.has(wager),
    );
    for (const { wager, origin } of findClosuresOfEachTurn(gainingLittle, root))
      lost.set(
        wager as Wager,
        because("notWorthIt", "a closure in its body would cost the loop more than the call", origin),
      );
    for (const [closure, variable] of findRetainingClosures(root)) {
      const text = `a closure in its body would keep the caller's '${variable.name}' alive`;
      lost.set(closure.wager as Wager, because("keepsDataAlive", text, closure.origin));
    }

    const isImpatient = ++this.attempts > PATIENT_ATTEMPTS;
    const fresh = new Map([...lost].filter(([{ key }]) => !this.banned.has(key)));
    for (const [{ key, unit }, reason] of fresh) {
      this.banned.set(key, reason);
      if (isImpatient) this.givenUp.set(unit, reason);
    }
    const isLost = (wager: Wager | undefined): boolean => !!wager && (fresh.has(wager) || isLost(wager.outer));
    return new Set(
      [...staked].flatMap(([node, wager]) => (isLost(wager) || isLost(node.wager as Wager) ? [node] : [])),
    );
  }
}

function unprovedClass(classes: IR.KnownClass[] = []): Reason {
  const names = classes.map(({ name }) => `'${name}'`).join(" or ");
  const text = `the receiver may not be a plain ${names} here: it comes from elsewhere, or other code has seen it`;
  return because(
    "unknownCallee",
    text,
    classes.at(0)?.declaration,
    "Mark the class /* @frozen */, or mark the call /* @inline never */.",
  );
}

/** Marks the nodes of a copied body whose survival would lose the wager. */
export function stake(
  copied: IR.Inlined,
  own: Wager,
  optional: IR.Wager | undefined,
  isForeign: (name: IR.PrivateName) => boolean,
): void {
  const results = new Set<IR.Node>(usualOutcomesOf(copied));
  walk(copied, (node, parent) => {
    const definition = node.kind === "Assign" && node.target.kind === "Identifier" && node.target.variable.isResult;
    if (definition) for (const outcome of usualOutcomesOf(node.value)) results.add(outcome);
    if (node.kind === "PrivateName") node.wager = isForeign(node) ? own : undefined;
    else if (node.kind === "Member" && node.isSloppy) node.wager = own;
    else if (node.kind === "Function") node.wager = parent && isDeferred(parent) ? undefined : optional;
    // A callback may hold expansions already, which still answer for their calls.
    else if (node.kind === "Call") node.wager = builtinName(node.callee) ? undefined : (node.wager ?? own);
    else if (node.kind === "Object" || node.kind === "Array" || node.kind === "New")
      node.wager = results.has(node) ? own : undefined;
  });
}
