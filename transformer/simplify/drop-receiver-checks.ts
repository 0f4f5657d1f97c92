// An inlined method leaves `body.move;` behind, to throw for a missing receiver. After `body.x` it cannot be missing,
// and an object that had `add`, which only a Vec has, also has a Vec's `scale`. Nor is `body === undefined` true then.
import { effectsOf, isHarmless } from "../analysis/effects";
import type { Facts } from "../analysis/facts";
import { flowForward, type Known } from "../analysis/flow";
import { isComparison, isNullishLiteral, type Comparison } from "../analysis/presence";
import { binary, evaluate, literal, logical } from "../ir/build";
import { freshCopy } from "../ir/copy";
import type * as IR from "../ir/nodes";
import { isTargetOf } from "../ir/timing";
import { boundVariables, isLeaf, isLookUp, walk } from "../ir/traverse";
import type { Variable } from "../ir/variables";
import { cached } from "../memo";
import { rewriteStatements, type Pass } from "./pass";

/** `other.#help` also throws for an object of another class. */
export function isPlainCheck(node: IR.Node): boolean {
  return node.kind === "ReceiverCheck" && !node.verify && !node.home && node.key.kind !== "PrivateName";
}

/** What is known of a variable: the home of a method that it has, or only that it is present. */
type Passed = Known<Variable, object | "present">;

/** How many statements may stand between a check and the one that makes it needless. */
const FARTHEST = 8;

export const dropReceiverChecks: Pass = (facts) => {
  if (!facts.survey.hasChecks) return false;
  const { needless, hasFolded } = findRepeatedChecks(facts);
  facts.mapLists((list) => {
    list.forEach((statement, index) => isOvertaken(list, index, needless, facts) && needless.add(statement));
    return list;
  });
  const isNeedless = (statement: IR.Statement): boolean => statement.kind === "Expression" && needless.has(statement);
  if (needless.size > 0) rewriteStatements(facts, (statement) => (isNeedless(statement) ? [] : undefined));
  return needless.size > 0 || hasFolded;
};

/** To an interpreter, looking a method up costs as much as several tests. */
export const testForMissingReceivers: Pass = (facts, { optimize, planned }) => {
  if (optimize !== "speed" || !planned || planned.jit || !facts.survey.hasChecks) return false;
  return rewriteStatements(facts, (statement) => {
    const check = statement.kind === "Expression" ? statement.value : undefined;
    if (check?.kind !== "ReceiverCheck" || !isPlainCheck(check) || !facts.isPlainRead(check.object)) return undefined;
    return [evaluate(logical(binary(freshCopy(check.object), "==", literal(null)), "&&", check))];
  });
};

function testsPresence(node: IR.Node): node is Comparison {
  // `document.all == null`
  return isComparison(node) && node.operator.length === 3 && isNullishLiteral(node.right);
}

function findRepeatedChecks(facts: Facts): { needless: Set<IR.Node>; hasFolded: boolean } {
  const repeated = new Set<IR.Node>();
  let hasFolded = false;
  const lastChecks = new Map<Variable, IR.Node | undefined>();
  const lastCheckOf = (variable: Variable): IR.Node | undefined =>
    facts.survey.usages
      .get(variable)
      ?.reads.findLast(({ parent }) => parent.kind === "ReceiverCheck" || testsPresence(parent))?.parent;
  // After `body.x; body = next;` it may be missing again.
  const forgetAssigned = (node: IR.Node, passed: Passed): void => {
    if ("target" in node && node.target) for (const variable of boundVariables(node.target)) passed.delete(variable);
  };
  flowForward(facts, {
    step(node, parent, passed: Passed) {
      if (node.kind === "Identifier" && parent.kind === "ArrayPattern") passed.delete(node.variable);
      else if (passed.size > 0) forgetAssigned(node, passed);
      if (testsPresence(node) && passed.has(node.left.variable)) {
        hasFolded = true;
        return literal(node.operator === "!==");
      }
      const variable = isLookUp(node) && receiverOf(node, facts);
      if (!variable) return;
      const [known, home] = [passed.get(variable), (node as IR.ReceiverCheck).home];
      if (home ? home === known : isPlainCheck(node) && known) repeated.add(parent);
      // Each branch copies what is known, so only what a later check can use is kept.
      const lastCheck = cached(lastChecks, variable, () => lastCheckOf(variable));
      if (!lastCheck || lastCheck === node) passed.delete(variable);
      // In `body.x = body.mass()` the store has not happened yet.
      else if (!(node as IR.Member).isOptional && !isTargetOf(parent, node))
        passed.set(variable, home ?? known ?? "present");
    },
    forget(node, passed) {
      if ([...passed.keys()].some((variable) => facts.isMutable(variable)))
        walk(node, (inner) => forgetAssigned(inner, passed));
    },
  });
  return { needless: repeated, hasFolded };
}

/** The variable that is looked into, if it still holds that object afterwards and only this function can change that. */
function receiverOf({ object, key }: IR.Member | IR.Check, facts: Facts): Variable | undefined {
  if (object.kind !== "Identifier") return undefined;
  const isOwn = !object.isEarly && facts.local(object.variable)?.isCaptured === false && isLeaf(key);
  return isOwn || facts.isStable(object) ? object.variable : undefined;
}

/** Whether a plain check is followed by another of the same receiver, with nothing in between that could be seen. */
function isOvertaken(list: IR.Statement[], index: number, needless: Set<IR.Node>, facts: Facts): boolean {
  const checkIn = (statement: IR.Statement): IR.ReceiverCheck | undefined =>
    statement.kind === "Expression" && statement.value.kind === "ReceiverCheck" ? statement.value : undefined;
  const first = checkIn(list[index]);
  const variable = first && isPlainCheck(first) && receiverOf(first, facts);
  for (const statement of variable ? list.slice(index + 1, index + 1 + FARTHEST) : []) {
    if (needless.has(statement)) continue;
    const next = checkIn(statement);
    if (next && !next.verify && receiverOf(next, facts) === variable) return true;
    if (!isHarmless(effectsOf(statement, facts))) return false;
  }
  return false;
}
