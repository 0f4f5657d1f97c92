// Where each branch of one `if` decides the next, the next one's arms move into those branches.
//
//   if (a) ok = true; else ok = false;        if (a) { ok = true; first(); }
//   if (ok) first(); else second();           else { ok = false; second(); }
//
// So does a plain statement, such as `sum += ok ? size : 0`, if every branch decides it.
import { builtinName } from "../analysis/builtins";
import { computeConstant, picksRight } from "../analysis/constants";
import { declaredName, definitionIn } from "../analysis/definitions";
import { effectsOf } from "../analysis/effects";
import type { Facts } from "../analysis/facts";
import { declare, store, when } from "../ir/build";
import { freshCopy } from "../ir/copy";
import type * as IR from "../ir/nodes";
import { append, boundVariables, declaredBy, exits, find, sizeOf, walk } from "../ir/traverse";
import type { Variable } from "../ir/variables";
import type { Pass } from "./pass";
import { canUnnest, unnest } from "./tidy-control";

/** How many nodes the copies may add. */
export const MOST_GROWTH = { speed: 80, size: 0, none: 0 };
/** A plain statement saves less. */
const SHARE_OF_PLAIN = 1 / 4;
/** How many nodes may be copied, counting those that fold away. */
const MOST_COPIED = 1_000;

interface Leaf {
  list: IR.Statement[];
  constants: Constants;
  /** How the test comes out after it, if that is known. */
  outcome: boolean | undefined;
}

type Constants = Map<Variable, IR.Literal>;

type Adopted = Map<Variable, Variable>;

// The facts do not know the variables of the copies, which are therefore left alone until the next round.
export const threadBranches: Pass = (facts, { optimize }) => {
  let hasChanged = false;
  facts.mapLists((list, owner) => {
    if (!list.some(({ kind }) => kind === "If")) return list;
    const reversed: IR.Statement[] = [];
    const adopted: Adopted = new Map();
    for (let index = list.length - 1; index >= 0; index--) {
      const second = list[index];
      let start = second.kind === "If" || isPlain(second) ? index - 1 : -1;
      while (start >= 0 && list[start].kind === "Declare" && !(list[start] as IR.Declare).value) start--;
      const threaded =
        start >= 0 &&
        (second.kind === "If"
          ? thread(list[start], second, facts, MOST_GROWTH[optimize], adopted)
          : threadPlain(list[start], second as Plain, facts, MOST_GROWTH[optimize] * SHARE_OF_PLAIN, adopted));
      if (!threaded) reversed.push(second);
      else {
        append(reversed, [...list.slice(start + 1, index), ...threaded].reverse());
        [hasChanged, index] = [true, start];
      }
    }
    for (const root of adopted.size > 0 ? [owner, ...reversed] : [])
      walk(
        root,
        (node) => void (node.kind === "Identifier" && (node.variable = adopted.get(node.variable) ?? node.variable)),
      );
    return reversed.reverse();
  });
  return hasChanged;
};

function thread(
  statement: IR.Statement,
  second: IR.If,
  facts: Facts,
  mostGrowth: number,
  adopted: Adopted,
): IR.Statement[] | undefined {
  const first = statement.kind === "If" ? statement : asBranches(statement, facts);
  if (!first) return undefined;
  const leaves = [first.then, first.otherwise].flatMap((list) => leavesOf(list, new Map(), second.test, facts));
  if (leaves.every(({ outcome }) => outcome === undefined) || !leaves.every(({ list }) => canUnnest(list)))
    return undefined;

  const partFor = ({ outcome }: Leaf): IR.Statement[] =>
    outcome === undefined ? [second] : outcome ? second.then : second.otherwise;
  const parts = leaves.map(partFor);
  const growth = growthOf(second, parts, leaves);
  const uses = (arm: IR.Statement[]): number => parts.filter((part) => part === arm || part[0] === second).length;
  // An arm that nothing leads to may hold a `var`, and one that is copied must mean the same twice.
  const isAwkward = (arm: IR.Statement[]): boolean => uses(arm) !== 1 && !arm.every(isCopyable);
  if (growth > mostGrowth || isAwkward(second.then) || isAwkward(second.otherwise)) return undefined;
  const undecided = parts.filter((part) => part[0] === second).length;
  if (undecided > 1 && !isCopyable(second.test)) return undefined;

  const given = new Set<IR.Statement[]>();
  const copies = parts.map((part, index) => {
    const isOriginal =
      undecided > 0
        ? part[0] === second && parts.findIndex((other) => other[0] === second) === index
        : !given.has(part);
    given.add(part);
    return isOriginal ? part : freshCopy<IR.Block>({ kind: "Block", body: part }).body;
  });
  extend(first, leaves, copies);
  return statement.kind === "Declare"
    ? [declareAhead(statement, adopted), first]
    : [{ ...first, anchor: statement.anchor }];
}

type Plain = (IR.ExpressionStatement | IR.Return | IR.Declare) & { value: IR.Expression };

function isPlain(statement: IR.Statement): statement is Plain {
  return (
    (statement.kind === "Expression" || statement.kind === "Return" || !!declaredName(statement)) &&
    !!(statement as Plain).value
  );
}

function threadPlain(
  first: IR.Statement,
  second: Plain,
  facts: Facts,
  mostGrowth: number,
  adopted: Adopted,
): IR.Statement[] | undefined {
  if (first.kind !== "If") return undefined;
  const choice = find(second.value, ({ kind, twin }) => kind === "Conditional" && !twin) as IR.Conditional | undefined;
  const declared = declaredName(second)?.variable;
  if (!choice || (declared && facts.local(declared)?.isCaptured !== false)) return undefined;
  if (alwaysCalls(second, choice)) return undefined;
  // The copies are left to `forwardValues`, which would not fold these.
  if (
    facts.survey.hasDisposal ||
    find(choice.test, (node) => node.kind === "Identifier" && !node.variable.isIntroduced)
  )
    return undefined;
  const leaves = [first.then, first.otherwise].flatMap((list) => leavesOf(list, new Map(), choice.test, facts));
  if (leaves.length === 0 || !leaves.every(({ list, outcome }) => outcome !== undefined && canUnnest(list)))
    return undefined;
  const moved = declared ? store(declared, second.value) : second;
  const growth = growthOf(
    second,
    leaves.map(() => [moved]),
    leaves,
  );
  if (growth > mostGrowth || !isCopyable(second)) return undefined;
  extend(
    first,
    leaves,
    leaves.map((_, index) => [index === 0 ? moved : freshCopy(moved)]),
  );
  return second.kind === "Declare" ? [declareAhead(second, adopted), first] : [first];
}

/** React's tools would take each copy of `useMemo(ok ? first : second)` for a hook that is called on a condition. */
function alwaysCalls(statement: Plain, choice: IR.Conditional): boolean {
  let calls = false;
  walk(statement, (node) => {
    calls ||= node.kind === "Call" && builtinName(node.callee) === undefined;
    return node !== choice;
  });
  return calls;
}

/** How many nodes the copies add to `original`, once the constants of each one's leaf have decided its branches. */
function growthOf(original: IR.Statement, parts: IR.Statement[][], leaves: Leaf[]): number {
  const sum = (sizes: number[]): number => sizes.reduce((total, size) => total + size, 0);
  const copied = sum(parts.flat().map(sizeOf)) - sizeOf(original);
  if (copied <= 0 || copied > MOST_COPIED) return copied;
  const foldedIn = (root: IR.Statement, constants: Constants): number => {
    // Only variables of ours are followed, and only until they change.
    const known = new Map([...constants].filter(([variable]) => variable.isIntroduced));
    walk(
      root,
      (node) =>
        void (
          "target" in node &&
          node.target &&
          boundVariables(node.target).forEach((variable) => known.delete(variable))
        ),
    );
    let folded = 0;
    const visit = (node: IR.Node): boolean => {
      const outcome = node.kind === "If" || node.kind === "Conditional" ? outcomeOf(node.test, known) : undefined;
      if (outcome === undefined) return true;
      const taken: IR.Node[] = [outcome ? (node as IR.If).then : (node as IR.If).otherwise].flat();
      folded += sizeOf(node) - sum(taken.map(sizeOf));
      for (const part of taken) walk(part, visit);
      return false;
    };
    walk(root, visit);
    return folded;
  };
  return copied - sum(parts.map((body, index) => foldedIn({ kind: "Block", body }, leaves[index].constants)));
}

function extend(first: IR.If, leaves: Leaf[], copies: IR.Statement[][]): void {
  // A `return` that became an assignment no longer leads straight to the use of its value.
  walk(first, (node) => void (node.kind === "Identifier" && (node.variable.isResult = false)));
  leaves.forEach(({ list }, index) => append(list, unnest(copies[index])));
}

/** Its variable is now declared first and assigned later, so one of ours stands for it. */
function declareAhead(statement: IR.Declare, adopted: Adopted): IR.Statement {
  const { variable } = declaredName(statement) as IR.Identifier;
  const own: Variable = {
    ...variable,
    kind: "let",
    isIntroduced: true,
    isMutable: true,
    isAlwaysAssigned: true,
    initializer: undefined,
  };
  adopted.set(variable, own);
  return { ...declare(own), anchor: statement.anchor };
}

/** `x = test ? a : b` as an `if`. Nothing in the tree changes yet. */
function asBranches(statement: IR.Statement, facts: Facts): IR.If | undefined {
  const { target, value } = definitionIn(statement) ?? {};
  if (target?.kind !== "Identifier" || value?.kind !== "Conditional" || value.twin) return undefined;
  if (facts.local(target.variable)?.isCaptured !== false || (statement.kind === "Declare" && !declaredName(statement)))
    return undefined;
  const split = (outcome: IR.Expression): IR.Statement =>
    outcome.kind === "Conditional"
      ? when(outcome.test, [split(outcome.then)], [split(outcome.otherwise)])
      : store(target.variable, outcome);
  return split(value) as IR.If;
}

function leavesOf(list: IR.Statement[], inherited: Constants, test: IR.Expression, facts: Facts): Leaf[] {
  if (exits(list)) return [];
  const constants = new Map(inherited);
  const forget = (node: IR.Node): void => {
    if (constants.size > 0) for (const written of effectsOf(node, facts).writes) constants.delete(written as Variable);
  };
  const last = list.at(-1);
  for (const statement of last?.kind === "If" ? list.slice(0, -1) : list) {
    forget(statement);
    const { target, value } = definitionIn(statement) ?? {};
    const isOurs =
      target?.kind === "Identifier" && !statement.twin && facts.local(target.variable)?.isCaptured === false;
    if (isOurs && value?.kind === "Literal") constants.set(target.variable, value);
  }
  if (last?.kind !== "If") return [{ list, constants, outcome: outcomeOf(test, constants) }];

  forget(last.test);
  const inner = [last.then, last.otherwise].flatMap((arm) => leavesOf(arm, constants, test, facts));
  const agree = inner.every(({ outcome }) => outcome === inner[0].outcome);
  return agree && inner.length > 1 ? [{ list, constants: commonTo(inner), outcome: inner[0].outcome }] : inner;
}

function commonTo([first, ...others]: Leaf[]): Constants {
  const isCommon = ([variable, { value }]: [Variable, IR.Literal]): boolean =>
    others.every(({ constants }) => constants.has(variable) && Object.is(constants.get(variable)?.value, value));
  return new Map([...first.constants].filter(isCommon));
}

/** Only if the test reads nothing else, since it will not run. */
export function outcomeOf(test: IR.Expression, constants: Constants): boolean | undefined {
  let readsOne = false;
  const valueOf = (node: IR.Node): IR.Literal | undefined => {
    readsOne ||= node.kind === "Identifier";
    if (node.kind === "Identifier") return constants.get(node.variable);
    if (node.kind === "Conditional") {
      const chooser = valueOf(node.test);
      return chooser && valueOf(chooser.value ? node.then : node.otherwise);
    }
    if (node.kind !== "Logical") return computeConstant(node, valueOf);
    const left = valueOf(node.left);
    return left && (picksRight(node.operator, left.value) ? valueOf(node.right) : left);
  };
  const value = valueOf(test);
  return value && readsOne ? !!value.value : undefined;
}

/** Whether a second copy of own or expanded code is emitted rightly, and cannot be told from the first. */
export function isCopyable(root: IR.Node): boolean {
  return !find(root, (node) => {
    if (node.kind === "Template") return !!node.tag;
    if (node.kind === "Declare" || node.kind === "ForEach")
      return node.keyword === "var" || declaredBy(node).some(({ isFixed, isPinned }) => isFixed || isPinned);
    return ["Function", "Verbatim", "Opaque", "Meta", "Pure"].includes(node.kind);
  });
}
