// What running a piece of code may do, and whether two pieces can swap places.
import type * as IR from "../ir/nodes";
import { declaredBy, forEachChild, forEachTarget } from "../ir/traverse";
import type { Variable } from "../ir/variables";
import { builtinName, isBuiltin, MATH, PREDICATES, WRAPS_BIGINT } from "./builtins";
import type { Facts } from "./facts";
import { ELEMENTS, type DataAccess } from "./surroundings";
import { COMPARISONS, NULLISH, OBJECTS, TYPE, type Types } from "./types";

export const NOTHING = 0;
/** May throw or never end, but changes only what `writes` lists. */
export const THROWS = 1;
/** May run any code, or read or change what other code can. */
export const ANYTHING = 2;
export type Level = typeof NOTHING | typeof THROWS | typeof ANYTHING;

export interface Effects {
  level: Level;
  /** The mutable variables read and written, and by name the data fields, whatever object they belong to. */
  reads: ReadonlySet<Variable | string>;
  writes: ReadonlySet<Variable | string>;
  readsShared: boolean;
  /** Reads a field that may be watched: in Vue, MobX and Solid the read is what subscribes to it. */
  subscribes: boolean;
  /** Has a `break` or `continue` that skips what follows. */
  jumps: boolean;
}

/** Most nodes read and write nothing, so they share one empty set. */
const NO_PLACES: Effects["reads"] = new Set();

export function effectsAt(level: Level): Effects {
  return { level, reads: NO_PLACES, writes: NO_PLACES, readsShared: false, subscribes: false, jumps: false };
}

function adding(places: Effects["reads"], place: Variable | string): Effects["reads"] {
  return (places === NO_PLACES ? new Set<Variable | string>() : (places as Set<Variable | string>)).add(place);
}

export function isHarmless(effects: Effects): boolean {
  return effects.level === NOTHING && effects.writes.size === 0;
}

export function isDroppable(effects: Effects): boolean {
  return isHarmless(effects) && !effects.subscribes;
}

/** Removes each fact that these effects may make untrue. `restsOn` says whether one depends on a variable or a field. */
export function forgetDisturbed<Key, Fact>(
  known: Map<Key, Fact>,
  { level, writes }: Effects,
  restsOn: (fact: Fact, written: Variable | string) => boolean,
): void {
  if (level === ANYTHING) return known.clear();
  for (const written of writes) for (const [key, fact] of known) if (restsOn(fact, written)) known.delete(key);
}

export function commute(first: Effects, second: Effects, facts: Facts): boolean {
  return !disturbs(first, second, facts) && !disturbs(second, first, facts);
}

function disturbs(actor: Effects, other: Effects, facts: Facts): boolean {
  if (actor.level > NOTHING && other.level > NOTHING) return true;
  // In `count + next()`, next may assign to count.
  if (actor.level === ANYTHING && other.readsShared) return true;
  // In `try { x = 1; fail(); } catch { use(x); }` the catch sees whether the assignment came first.
  if (actor.level > NOTHING && other.writes.size > 0 && facts.mayCatch) return true;
  // And so does the code after the loop in `x = 1; if (done) break;`.
  if (actor.jumps && other.writes.size > 0) return true;
  for (const variable of actor.writes) if (other.reads.has(variable) || other.writes.has(variable)) return true;
  return false;
}

/**
 * The effects of `root` and all that runs as part of it, or as many of them as are enough for the asker.
 * Of the `ignored` nodes only the operands count.
 */
export function effectsOf(
  root: IR.Node,
  facts: Facts,
  isEnough?: (effects: Effects) => boolean,
  ignored?: ReadonlySet<IR.Node>,
): Effects {
  const effects = effectsAt(NOTHING);
  let inner: Set<Variable | IR.Label> | undefined;
  let blocks = 0;
  const visit = (node: IR.Node): void => {
    const { kind } = node;
    if (kind === "Function" || isEnough?.(effects) || facts.isStable(node)) return;
    if (kind === "Pure") return node.inputs.forEach(visit);
    if (kind === "Jump" && inner?.has(node.label)) return;
    if (kind !== "Identifier" && kind !== "Member" && kind !== "Binary") {
      if ("label" in node && node.label) (inner ??= new Set()).add(node.label);
      if (blocks > 0) for (const own of declaredBy(node)) if (own.kind !== "var") (inner ??= new Set()).add(own);
    }
    if (kind === "Inlined") blocks++;
    forEachChild(node, visit);
    if (kind === "Inlined") blocks--;
    if (!isEnough?.(effects) && !ignored?.has(node)) addOwnEffects(effects, node, facts, inner);
  };
  visit(root);
  return effects;
}

/** Whether leaving `node` out changes nothing but its value. */
export function canDrop(node: IR.Node, facts: Facts): boolean {
  return isDroppable(effectsOf(node, facts, (effects) => !isDroppable(effects)));
}

/** The effects of `node`'s own operation, once its operands are ready. */
export function ownEffectsOf(node: IR.Node, facts: Facts): Effects {
  const effects = effectsAt(NOTHING);
  if (!facts.isStable(node)) addOwnEffects(effects, node, facts);
  return effects;
}

function raise(effects: Effects, level: Level): void {
  if (level > effects.level) effects.level = level;
}

function addOwnEffects(effects: Effects, node: IR.Node, facts: Facts, inner?: Set<unknown>): void {
  raise(effects, levelOf(node, facts));
  effects.jumps ||= node.kind === "Jump";
  if (node.kind === "Identifier" && !inner?.has(node.variable)) {
    effects.reads = adding(effects.reads, node.variable);
    effects.readsShared ||= facts.isShared(node.variable);
  }
  for (const { field, mayBeWatched } of dataAccessesOf(node, facts) ?? []) {
    effects.subscribes ||= !!mayBeWatched;
    effects.reads = adding(effects.reads, field);
    effects.readsShared = true;
  }
  if (!("target" in node) || !node.target) return;
  const initializes = node.kind === "Declare" && node.keyword !== "var";
  forEachTarget(node.target, (target) => {
    if (target.kind === "Member") return addStore(effects, target, facts);
    const { variable } = target;
    if (inner?.has(variable)) return;
    // Ending a dead zone, or setting an export, is as visible as an assignment.
    if (variable.isFixed || variable.module || (!initializes && facts.isShared(variable))) raise(effects, ANYTHING);
    if (!initializes) effects.writes = adding(effects.writes, variable);
  });
}

function dataAccessesOf(node: IR.Node, { surroundings: { promises } }: Facts): DataAccess[] | undefined {
  if (node.kind === "ObjectPattern") return promises.patternAccess?.(node);
  const access = node.kind === "Member" ? promises.dataAccess(node) : undefined;
  return access && [access];
}

function addStore(effects: Effects, target: IR.Member, facts: Facts): void {
  const { field, keepsLength, mayBeGetter } = facts.surroundings.promises.dataAccess(target) ?? {};
  // `list.length = 0` changes the elements.
  if (field === undefined || field === "length" || mayBeGetter) return raise(effects, ANYTHING);
  // The object may be frozen.
  raise(effects, THROWS);
  effects.writes = adding(effects.writes, field);
  if (field === ELEMENTS && !keepsLength) effects.writes = adding(effects.writes, "length");
}

/** What turning a value into a number or a string may do. */
export function conversionLevel(types: Types, throwsOn: Types = TYPE.symbol): Level {
  return types & OBJECTS ? ANYTHING : types & throwsOn ? THROWS : NOTHING;
}

function levelOfConverting(types: Types, { surroundings }: Facts, throwsOn?: Types): Level {
  return types & OBJECTS && surroundings.promises.convertsQuietly ? THROWS : conversionLevel(types, throwsOn);
}

function worstOf(operands: IR.Node[], facts: Facts, throwsOn?: Types): Level {
  const types = operands.reduce((all, operand) => all | facts.promisedTypes.of(operand), 0);
  return levelOfConverting(types, facts, throwsOn);
}

function levelOf(node: IR.Node, facts: Facts): Level {
  switch (node.kind) {
    case "Identifier":
      // An unknown global may be a getter, or missing.
      return node.isEarly || (node.variable.kind === "global" && !isBuiltin(node.variable)) ? ANYTHING : NOTHING;
    case "Binary":
      return operatorLevel(node.operator, node.left, node.right, facts);
    case "Assign":
      return node.operator === "="
        ? NOTHING
        : operatorLevel(node.operator.slice(0, -1), node.target, node.value, facts);
    case "Update":
      return worstOf([node.target], facts);
    case "Unary":
      if (node.operator === "+") return worstOf([node.operand], facts, TYPE.symbol | TYPE.bigint);
      return node.operator === "delete"
        ? ANYTHING
        : node.operator === "-" || node.operator === "~"
          ? worstOf([node.operand], facts)
          : NOTHING;
    case "Template":
      return node.tag ? ANYTHING : worstOf(node.values, facts);
    case "Property":
      return worstOf([node.key], facts, 0);
    case "Call": {
      if (node.deferred) return NOTHING;
      const name = (facts.isStable(node.callee) && builtinName(node.callee)) || "";
      if (MATH.has(name)) return worstOf(node.args, facts, TYPE.symbol | TYPE.bigint);
      if (name === "Number") return worstOf(node.args, facts);
      if (WRAPS_BIGINT.has(name) && node.args.length === 2 && isSmall(node.args[0]))
        return worstOf([node.args[1]], facts, ~TYPE.bigint);
      return PREDICATES.has(name) ? NOTHING : ANYTHING;
    }
    case "Loop":
      return node.isFinite ? NOTHING : THROWS;
    case "ObjectPattern":
    case "Member": {
      const accesses = dataAccessesOf(node, facts);
      if (!accesses?.length) return ANYTHING;
      return accesses[0].isPresent || (node.kind === "Member" && node.isOptional) ? NOTHING : THROWS;
    }
    case "ReceiverCheck":
      return node.verify ? ANYTHING : THROWS;
    case "Guard":
    case "Meta":
    case "New":
    case "Spread":
    case "Suspend":
    case "Verbatim":
    case "ArrayPattern":
    case "ForEach":
    case "Return":
    case "Throw":
    case "Jump":
    case "Export":
    case "Namespace":
    case "Opaque":
      return ANYTHING;
    case "Declare":
      // `{ using lock = held; }` calls a method as the block ends.
      return node.isExported || node.keyword.endsWith("using") ? ANYTHING : NOTHING;
    default:
      return NOTHING;
  }
}

function isSmall(node: IR.Node): boolean {
  if (node.kind !== "Literal" || (typeof node.value !== "number" && typeof node.value !== "bigint")) return false;
  return node.value >= 0 && node.value <= 256;
}

const NEVER_CONVERTS = new Set(["===", "!==", ",", "&&", "||", "??"]);
const TOTAL_ON_BIGINTS = new Set(["+", "-", "*", "&", "|", "^"]);

function operatorLevel(operator: string, leftNode: IR.Node, rightNode: IR.Node, facts: Facts): Level {
  if (NEVER_CONVERTS.has(operator)) return NOTHING;
  if (operator === "in" || operator === "instanceof") return ANYTHING;
  const left = facts.promisedTypes.of(leftNode);
  const right = facts.promisedTypes.of(rightNode);
  const isNullish = (types: Types): boolean => !(types & ~NULLISH);
  if ((operator === "==" || operator === "!=") && (isNullish(left) || isNullish(right))) return NOTHING;
  if (COMPARISONS.has(operator)) return levelOfConverting(left | right, facts);
  const isShift = operator === "<<" || operator === ">>";
  if (
    left === TYPE.bigint &&
    right === TYPE.bigint &&
    (TOTAL_ON_BIGINTS.has(operator) || (isShift && isSmall(rightNode)))
  )
    return NOTHING;
  // 1n + 1 throws, and so does 1n / 0n.
  return levelOfConverting(left | right, facts, TYPE.symbol | TYPE.bigint);
}
