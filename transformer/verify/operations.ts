// Checks, in one function, each answer that the passes could have had from `Promises`.
// A verifying build is optimised without them, so every operation that they would let move or go is still here.
import type TS from "typescript";
import { builtinName, MATH, WRAPS_BIGINT } from "../analysis/builtins";
import { originsOf, sourcesOfVariables } from "../analysis/definitions";
import type { Facts } from "../analysis/facts";
import { isNullishLiteral, onlyTestsPresence } from "../analysis/presence";
import { ELEMENTS, type ModuleObject } from "../analysis/surroundings";
import { COMPARISONS, OBJECTS, TYPE } from "../analysis/types";
import type { World } from "../inline/world";
import { binary, literal, member, reference } from "../ir/build";
import type * as IR from "../ir/nodes";
import { isLogicalAssignment, isTargetOf, mayStop, usesAsReference } from "../ir/timing";
import { isLookUp, mapChildren, rootObjectOf, staticKey, walk } from "../ir/traverse";
import type { Variable } from "../ir/variables";
import { isAccess } from "../markers/shapes";
import type { Project } from "../program/project";
import { ts } from "../typescript";
import { markArrayRead } from "../simplify/fuse-pushes";
import { viewOf } from "../simplify/index-loops";
import type { HelperName } from "./helper-sources";
import type { Helpers } from "./helpers";
import { findRepeats } from "./repeats";
import { describePromise, FROZEN, realArrayWith, TRUST } from "./wording";

type Wrap = (value: IR.Expression) => IR.Expression;

const PRESENT = "this value is neither null nor undefined";

function listOf(keys: (string | undefined)[]): IR.ArrayLiteral {
  return { kind: "Array", elements: keys.map((key) => literal(key)) };
}

export class OperationChecks {
  /** All are found before any is applied, since the facts hold only for the tree as it was. */
  private readonly wraps = new Map<IR.Node, Wrap[]>();
  private readonly checkedFields = new Set<IR.Node>();
  private sources: Map<Variable, IR.Expression[]> | undefined;
  private repeats = new Set<IR.Node>();

  constructor(
    private readonly facts: Facts,
    private readonly project: Project,
    private readonly trusting: World,
    private readonly helpers: Helpers,
    /** The module's objects that no other code sees, and so none can give a getter. */
    private readonly hiddenObjects: Map<Variable, ModuleObject>,
  ) {}

  instrument(): void {
    const { root } = this.facts;
    const isOwn = (node: IR.Node): boolean =>
      (node === root || node.kind !== "Function") && !(node.kind === "Slot" && node.role === "tag");
    const isHolder = (node: IR.Node): boolean =>
      node.kind === "Identifier" && node.variable.isIntroduced && node.variable.isMutable;
    const [arrivals, keys] = [[] as IR.Expression[], new Set<string | undefined>()];
    walk(root, (node, parent) => {
      if (!isOwn(node)) return false;
      if (node.kind === "Member") this.checkAccess(node, parent as IR.Node);
      if (node.kind === "ReceiverCheck") this.checkReceiver(node);
      if (node.kind === "Spread") this.checkSpread(node.value);
      if (node.kind === "ForEach" && node.form === "of") this.checkIteration(node);
      if (node.kind === "Declare" && node.value) this.checkPattern(node.target, node.value, "verifyPattern");
      for (const operand of convertedBy(node)) this.checkOperand(operand, node);
      if (isLookUp(node) && isHolder(node.object)) keys.add(staticKey(node.key));
      if ((node.kind === "Declare" || node.kind === "Assign") && isHolder(node.target) && node.value)
        arrivals.push(node.value);
      return true;
    });
    for (const value of arrivals) for (const key of keys) if (key !== undefined) this.checkArrival(value, key);
    this.repeats = findRepeats(this.checkedFields, this.facts);
    const apply = (node: IR.Node): IR.Node => {
      if (isOwn(node)) mapChildren(node, apply);
      return (this.wraps.get(node) ?? []).reduce((value, wrap) => wrap(value), node as IR.Expression);
    };
    apply(root);
  }

  /** A check that is found later is of a part, and so goes inside. */
  private wrap(node: IR.Node, wrap: Wrap): void {
    this.wraps.set(node, [wrap, ...(this.wraps.get(node) ?? [])]);
  }

  private describe({ origin }: { origin?: TS.Node }, claim: string, promise = TRUST): string {
    const place = origin ?? this.facts.root.origin;
    return place ? describePromise(this.project, place, promise, claim) : `${promise} says that ${claim}`;
  }

  /** The `typeof`s that an operand may have, and the promise, if only a promise says that it is no object. */
  private kindsOf(operand: IR.Node, operation: IR.Node): [kinds: string, promise: string] | [] {
    const promised = this.facts.promisedTypes.of(operand);
    if (promised & OBJECTS || !(this.facts.types.of(operand) & OBJECTS)) return [];
    // These convert without effect whatever was declared, but `1n + 1` throws.
    const harmless = promised === TYPE.bigint ? 0 : TYPE.number | TYPE.string | TYPE.boolean;
    const kinds = Object.entries(TYPE).flatMap(([name, bit]) => ((promised | harmless) & bit ? [name] : []));
    const place = operation.origin ? operation : operand;
    return [kinds.join(" "), this.describe(place, "an operand is the primitive that its type declares")];
  }

  private checkOperand(operand: IR.Node, operation: IR.Node): void {
    const kinds = this.kindsOf(operand, operation);
    if (kinds.length === 0) return;
    const check: Wrap = (value) => this.helpers.call("verifyPrimitive", value, ...kinds);
    if (!isTargetOf(operation, operand)) this.wrap(operand, check);
    else if (operand.kind === "Identifier" && !operand.variable.isReactive && operand.variable.kind !== "global")
      this.wrap(operation, (value) => binary(check(reference(operand.variable)), ",", value));
  }

  /** A variable that also holds records which vanish has the fields of any other object read as that arrives. */
  private checkArrival(value: IR.Expression, key: string): void {
    if (!this.facts.surroundings.promises.hasField?.(value, key)) return;
    const promise = this.describe(value, `'${key}' is a field, not a getter or a setter`);
    this.wrap(value, (object) => this.helpers.call("verifyField", object, key, promise));
  }

  /** The spread of a variable is spelled out on trust, even if the function may have set it to undefined. */
  private checkSpread(value: IR.Expression): void {
    const { facts } = this;
    if (value.kind !== "Identifier" || !facts.surroundings.promises.isPresent(value)) return;
    if (originsOf(value.variable, (this.sources ??= sourcesOfVariables(facts))).some(isNullishLiteral))
      this.wrap(value, (checked) => this.helpers.call("verifyPresent", checked, this.describe(value, PRESENT)));
  }

  private checkIteration({ source, target }: IR.ForEach): void {
    const { isArray } = this.facts.surroundings.promises;
    const view = viewOf(source);
    const list = view?.method && isArray(view.source) ? view.source : source;
    if (!isArray(list)) return;
    const isTyped = this.trusting.arrayKindOf(list) === "typed";
    const { target: edition, options } = this.project;
    if (isTyped && (edition >= ts.ScriptTarget.ES2015 || options.downlevelIteration)) {
      const promise = this.describe(source, "the buffer is not detached or shrunk during the loop");
      this.wrap(source, (iterable) => this.helpers.call("verifyEachTurn", iterable, promise));
    }
    if (list === source) this.checkPattern(target, source, "verifyPatternOfEach");
    const method = list === source ? undefined : view?.method;
    const promise = this.describe(source, realArrayWith(method ? `'${method}'` : "iterator"));
    this.wrap(list, (value) =>
      method
        ? this.helpers.call("verifyArrayMethod", value, promise, method, isTyped)
        : this.helpers.call("verifyIteration", value, promise),
    );
  }

  private checkPattern(pattern: IR.Pattern, value: IR.Expression, helper: HelperName): void {
    const { patternAccess } = this.facts.surroundings.promises;
    const pathsIn = (node: IR.Pattern): string[][] => {
      if (node.kind === "Default") return pathsIn(node.target);
      if (node.kind !== "ObjectPattern") return [];
      const inner = node.properties.flatMap((part) => {
        const key = part.kind === "PatternProperty" ? staticKey(part.key) : undefined;
        return key === undefined ? [] : pathsIn(part.target).map((path) => [key, ...path]);
      });
      return [...(patternAccess?.(node) ?? []).map(({ field }) => [field]), ...inner];
    };
    const paths = pathsIn(pattern);
    if (paths.length === 0) return;
    const promise = this.describe(pattern, "each property that the pattern reads is a field, not a getter");
    const isPresent = pattern.kind === "ObjectPattern" && patternAccess?.(pattern)?.[0]?.isPresent;
    const presence = isPresent ? this.describe(pattern, PRESENT) : undefined;
    const all: IR.ArrayLiteral = { kind: "Array", elements: paths.map(listOf) };
    this.wrap(value, (checked) => this.helpers.call(helper, checked, all, promise, presence));
  }

  private checkAccess(node: IR.Member, parent: IR.Node): void {
    const { promises } = this.facts.surroundings;
    const { object, origin } = node;
    markArrayRead(node, this.facts);
    const access = promises.dataAccess(node);
    if (!access || isReadByAnotherTool(node)) return;
    // A callback may make a hole further on in the array.
    if (node.isOnArray && access.field === ELEMENTS) this.checkElement(node, parent, []);
    else if (origin && isAccess(origin)) {
      const kinds = convertedBy(parent).includes(node) && isTargetOf(parent, node) ? this.kindsOf(node, parent) : [];
      if (promises.isArray({ ...object, origin: origin.expression })) this.checkElement(node, parent, kinds);
      else this.checkField(node, origin, kinds);
    }
    if (access.isPresent && !mayStop(node)) this.checkPresence(object, origin ? node : object);
  }

  private checkReceiver({ object }: IR.ReceiverCheck): void {
    if (this.facts.surroundings.promises.isPresent(object) && !isReadByAnotherTool(object))
      this.checkPresence(object, object);
  }

  private checkPresence(object: IR.Expression, place: IR.Node): void {
    const promise = this.describe(place, PRESENT);
    this.wrap(object, (value) => this.helpers.call("verifyPresent", value, promise));
  }

  private checkField(node: IR.Member, origin: TS.AccessExpression, kinds: string[]): void {
    // In `a?.b.c` a call around `a?.b` would end the chain, so the check starts at `a`.
    const path = [staticKey(node.key)];
    let { object } = node;
    for (; object.kind === "Member" && mayStop(object); object = object.object) path.unshift(staticKey(object.key));
    if (path.includes(undefined) || mayStop(object) || (object.kind === "Meta" && object.word === "super")) return;
    const isFrozen = !!this.project.resolver.classes.frozen.classOfReceiver(origin);
    const promise = this.describe(
      node,
      `'${path.at(-1)}' is a field, not a getter or a setter`,
      isFrozen ? FROZEN : TRUST,
    );
    this.checkedFields.add(node);
    this.wrap(object, (value) => {
      if (path.length > 1) return this.helpers.call("verifyPath", value, listOf(path), promise, ...kinds);
      const isHidden =
        object.kind === "Identifier" && this.hiddenObjects.get(object.variable)?.shape.keys.includes(path[0] as string);
      if (!isHidden && !this.repeats.has(node))
        return this.helpers.call("verifyField", value, path[0], promise, ...kinds);
      if (kinds.length === 0) return value;
      const field = member(reference((object as IR.Identifier).variable), path[0] as string);
      return binary(this.helpers.call("verifyPrimitive", field, ...kinds), ",", value);
    });
  }

  private checkElement(node: IR.Member, parent: IR.Node, kinds: string[]): void {
    const { object, key } = node;
    if (mayStop(object)) return;
    const promise = this.describe(node.origin ? node : object, "this is a real array with no holes");
    const isWritten = isTargetOf(parent, node);
    const isOnlyStored = isWritten && !convertedBy(parent).includes(node);
    const isTested = onlyTestsPresence(parent, node) || (parent.kind === "Logical" && parent.left === node);
    // `new Array(n)` is filled by writing to its holes, and `memo[i] ?? 0` expects one.
    const mayBeHole = isOnlyStored || isTested || (parent.kind === "Unary" && parent.operator === "delete");
    const canRepeat =
      key.kind === "Literal" || (key.kind === "Identifier" && !key.isEarly && key.variable.kind !== "global");
    if (canRepeat || isWritten || node.isOptional || usesAsReference(parent, node) || mayStop(parent)) {
      if (!canRepeat) this.checkOperand(key, node);
      const index = canRepeat ? { ...key, twin: undefined } : undefined;
      this.wrap(object, (list) => this.helpers.call("verifyArray", list, promise, index, mayBeHole, ...kinds));
    } else {
      this.wrap(node, () => this.helpers.call("verifiedElement", node.object, node.key, promise, mayBeHole));
    }
  }
}

/** Svelte looks for `state.x = 1`, and Node for `exports.x = 1`. */
function isReadByAnotherTool(node: IR.Expression): boolean {
  const root = rootObjectOf(node);
  if (root.kind !== "Identifier") return false;
  const { isReactive, kind, name } = root.variable;
  return !!isReactive || (kind === "global" && (name === "exports" || name === "module"));
}

/** The operands whose conversion to a primitive `node` may run. */
function convertedBy(node: IR.Node): IR.Node[] {
  switch (node.kind) {
    case "Binary": {
      const { operator, left, right } = node;
      const converts = COMPARISONS.has(operator) ? /^([<>]=?|[=!]=)$/.test(operator) : operator !== ",";
      return converts && !onlyTestsPresence(node, left) ? [left, right] : [];
    }
    case "Assign":
      return node.operator === "=" || isLogicalAssignment(node) ? [] : [node.target, node.value];
    case "Update":
      return [node.target];
    case "Unary":
      return ["+", "-", "~"].includes(node.operator) ? [node.operand] : [];
    case "Template":
      return node.tag ? [] : node.values;
    case "Property":
      return [node.key];
    case "Call": {
      const name = builtinName(node.callee) ?? "";
      const converts = MATH.has(name) || WRAPS_BIGINT.has(name) || name === "Number";
      return converts ? node.args.filter(({ kind }) => kind !== "Spread") : [];
    }
    default:
      return [];
  }
}
