// One operation at a time, with what is known of its operands.
import { computeConstant, picksRight, type ConstantOf } from "../analysis/constants";
import { definitionOf } from "../analysis/definitions";
import { canDrop } from "../analysis/effects";
import { answerTo } from "../analysis/escape";
import type { Facts } from "../analysis/facts";
import { shapeOfCreation } from "../analysis/object-groups";
import { isNullishLiteral } from "../analysis/presence";
import { shapeOf } from "../analysis/records";
import { ELEMENTS } from "../analysis/surroundings";
import { BITWISE, NULLISH, OBJECTS, TYPE } from "../analysis/types";
import { conditional, literal, negate } from "../ir/build";
import type * as IR from "../ir/nodes";
import { minifiedSize } from "../ir/size";
import { baseOf, isChainStep, usesAsReference, type ChainStep } from "../ir/timing";
import { staticKey } from "../ir/traverse";
import type { Settings } from "../options";
import { stepsOf } from "./chains";

export function foldOperation(
  node: IR.Node,
  constantOf: ConstantOf,
  facts: Facts,
  optimize: Settings["optimize"],
): IR.Expression | undefined {
  const constant = computeConstant(node, constantOf);
  if (constant) return optimize === "size" && minifiedSize(constant) > minifiedSize(node) ? undefined : constant;
  switch (node.kind) {
    case "Logical": {
      if (isObject(node.left, facts)) return node.operator === "&&" ? node.right : node.left;
      const left = constantOf(node.left);
      return left ? (picksRight(node.operator, left.value) ? node.right : node.left) : foldChoice(node, facts);
    }
    case "Conditional": {
      if (node.isDefault && isPromisedField(node.otherwise, facts)) return node.otherwise;
      const read = node.isDefault ? definitionOf(node.otherwise, facts) : undefined;
      const failure = read?.kind === "Member" && facts.surroundings.promises.failureOfDefault?.(read);
      if (failure) return { ...node, then: failure, isDefault: false };
      const test = isObject(node.test, facts) ? literal(true) : constantOf(node.test);
      return test ? (test.value ? node.then : node.otherwise) : foldBooleanChoice(node, facts);
    }
    case "Unary":
      if (node.operator === "!" && isObject(node.operand, facts)) return literal(false);
      if (node.operator === "!" && node.operand.kind === "Unary" && node.operand.operator === "!" && !node.twin)
        return facts.types.of(node.operand.operand) === TYPE.boolean ? node.operand.operand : undefined;
      return node.operator === "typeof" ? foldTypeOf(node.operand, facts) : undefined;

    case "Binary":
      return foldBinary(node, constantOf, facts);
    case "Chain":
      if (!isChainStep(node.expression)) return node.expression;
      return stopsAtOnce(node, facts) ? literal(undefined) : undefined;
    case "Inlined":
      return node.body.length === 1 ? (node.body[0] as IR.Result).value : undefined;
    case "Pure":
      return node.value.kind === "Literal" ? node.value : undefined;
    default:
      return undefined;
  }
}

/** `undefined?.size.w`. But `delete undefined?.w` is true. */
function stopsAtOnce(chain: IR.Chain, facts: Facts): boolean {
  const first = stepsOf(chain).at(-1) as ChainStep;
  return !!first.isOptional && isNullishLiteral(baseOf(first)) && !usesAsReference(facts.parentOf(chain), chain);
}

/** What is left of a test for a missing record. */
function foldChoice(node: IR.Logical, { types }: Facts): IR.Expression | undefined {
  const { left, operator, right } = node;
  if (operator !== "??") {
    const isIdle = right.kind === "Literal" && right.value === (operator === "&&") && !right.twin;
    return isIdle && types.of(left) === TYPE.boolean ? left : undefined;
  }
  if (!left.twin && !(types.of(left) & NULLISH)) return left;
  // `hit?.t ?? 0`, once the chain is spelled out.
  const choice = left.kind === "Conditional" && !left.twin ? left : undefined;
  if (!choice || !isNullishLiteral(choice.then) || types.of(choice.otherwise) & NULLISH) return undefined;
  return conditional(choice.test, right, choice.otherwise);
}

/** `tag === 0 ? true : false`, which is what is left of a question about a union. */
function foldBooleanChoice({ test, then, otherwise, twin }: IR.Conditional, facts: Facts): IR.Expression | undefined {
  if (twin) return undefined;
  const negated = test.kind === "Unary" && test.operator === "!" ? test.operand : undefined;
  if (negated?.kind === "Identifier" && negated.variable.isIntroduced) return conditional(negated, otherwise, then);
  if (then.kind !== "Literal" || otherwise.kind !== "Literal") return undefined;
  if (Object.is(then.value, otherwise.value)) return canDrop(test, facts) ? then : undefined;
  if (otherwise.value !== !then.value || facts.types.of(test) !== TYPE.boolean) return undefined;
  // The opposite of `!count` is no boolean.
  return then.value === true ? test : then.value === false && !negated ? negate(test) : undefined;
}

/** Not an element: `at(list[9])` is well typed, and people do count on the default there. */
function isPromisedField(node: IR.Node, facts: Facts): boolean {
  const { promises } = facts.surroundings;
  const read = facts.isPlainRead(node) ? definitionOf(node, facts) : undefined;
  return (
    read?.kind === "Member" && (promises.dataAccess(read)?.field ?? ELEMENTS) !== ELEMENTS && promises.isPresent(read)
  );
}

/** `isLong(13)` asks a number for a flag that only the package's prototype has. */
export function foldFlag({ isFlag, object, key }: IR.Member, facts: Facts): IR.Literal | undefined {
  const isAbsent =
    isFlag &&
    facts.isPlainRead(object) &&
    !(facts.types.of(object) & ~(TYPE.number | TYPE.boolean | TYPE.bigint)) &&
    ![0, false, 0n].some((sample) => (staticKey(key) ?? "constructor") in Object(sample));
  return isAbsent ? literal(undefined) : undefined;
}

/** Whether it is a name or a literal that can go unread. */
function isInert(node: IR.Node, facts: Facts): boolean {
  return facts.isPlainRead(node) || (node.kind === "Identifier" && !!node.variable.module && facts.isStable(node));
}

export function isObject(node: IR.Node, facts: Facts): boolean {
  return (
    node.kind === "Identifier" && isInert(node, facts) && !!facts.types.of(node) && !(facts.types.of(node) & ~OBJECTS)
  );
}

function foldTypeOf(operand: IR.Expression, facts: Facts): IR.Literal | undefined {
  if (!facts.isPlainRead(operand)) return undefined;
  const name = Object.entries(TYPE).find(([, bit]) => bit === facts.types.of(operand))?.[0];
  return name === undefined ? undefined : literal(name === "null" ? "object" : name);
}

function foldBinary(
  { operator, left, right }: IR.Binary,
  constantOf: ConstantOf,
  facts: Facts,
): IR.Expression | undefined {
  if (operator === "," && left.kind === "Literal") return right;
  const made = operator === "instanceof" && facts.isPlainRead(left) ? definitionOf(left, facts) : undefined;
  // Only while a constructor is worked out, which fails anyway if any other code sees the object.
  const shape = made?.kind === "Object" && made.instanceOf && !made.maker && shapeOf(made);
  const answer = shape ? answerTo({ kind: "Binary", operator, left, right }, shape, facts.surroundings) : undefined;
  if (answer !== undefined) return literal(answer);
  if (operator === "===" || operator === "!==") {
    // `hit(ray) === false`, with `hit` pasted.
    const isEquality = left.kind === "Binary" && (left.operator === "===" || left.operator === "!==");
    if (isEquality && right.kind === "Literal" && typeof right.value === "boolean")
      return right.value === (operator === "===") ? left : negate(left);
    const isSame = isInert(left, facts) && isInert(right, facts) ? sameness(left, right, facts) : undefined;
    return isSame === undefined ? undefined : literal(isSame === (operator === "==="));
  }
  // These hold for every number, -0 and NaN included; `x + 0` does not. And "4" * 1 is not "4".
  const isNeutral = (operand: IR.Expression, other: IR.Expression, value: number): boolean =>
    Object.is(constantOf(operand)?.value, value) && facts.types.of(other) === TYPE.number;
  if ((operator === "*" || operator === "/") && isNeutral(right, left, 1)) return left;
  if (operator === "*" && isNeutral(left, right, 1)) return right;
  if (operator === "+" && isNeutral(left, right, 0) && isNeverMinusZero(right)) return right;
  return operator === "-" && isNeutral(right, left, 0) ? left : undefined;
}

/** Whether two plain reads give the same value, if that is known. Matrix routines ask `out === a`. */
function sameness(left: IR.Expression, right: IR.Expression, facts: Facts): boolean | undefined {
  if (!(facts.types.of(left) & facts.types.of(right))) return false;
  if (left.kind !== "Identifier" || right.kind !== "Identifier" || !facts.isStable(left) || !facts.isStable(right))
    return undefined;
  if (!facts.isPlainRead(left) || !facts.isPlainRead(right)) return undefined;
  const declaredAt = ({ variable }: IR.Identifier): number => facts.local(variable)?.declaredAt as number;
  const later = declaredAt(left) > declaredAt(right) ? left : right;
  // An older constant cannot hold an object that did not yet exist. Any other value may be NaN, or a copy.
  const made = definitionOf(later, facts);
  const isNew =
    made.kind === "Object" || made.kind === "Array" || (made.kind === "New" && shapeOfCreation(made, facts));
  return isNew ? left.variable === right.variable : undefined;
}

function isNeverMinusZero(node: IR.Expression): boolean {
  if (node.kind !== "Binary") return false;
  return BITWISE.has(node.operator) || (node.operator === "+" && [node.left, node.right].some(isNeverMinusZero));
}
