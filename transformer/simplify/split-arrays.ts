// A typed array that only constants index becomes variables, and each store converts as the array would have.
// So does an array that starts empty or as `new Array(n)`. One that lists its elements is a record.
//
//   const bytes = new Uint8Array(2);      let bytes0 = 0, bytes1 = 0;
//   bytes[1] += n;                        bytes1 = (bytes1 + n) & 255;
import { declaredName } from "../analysis/definitions";
import type { Facts } from "../analysis/facts";
import { localCreationOf, type ArrayCreation } from "../analysis/local-arrays";
import { TYPE } from "../analysis/types";
import type { Reference } from "../analysis/usage";
import { assign, binary, bind, callBuiltin, declare, evaluate, inlined, literal, reference } from "../ir/build";
import type * as IR from "../ir/nodes";
import { isLogicalAssignment, isTargetOf, usesAsReference } from "../ir/timing";
import { rewriteNodes, staticKey } from "../ir/traverse";
import { temporary, type Variable } from "../ir/variables";
import { rewriteStatements, type Pass } from "./pass";

export const MOST_ELEMENTS = 64;

type Conversion = (value: IR.Expression) => IR.Expression;

const by =
  (operator: string, operand: number): Conversion =>
  (value) =>
    binary(value, operator, literal(operand));
const signed =
  (bits: number): Conversion =>
  (value) =>
    by(">>", 32 - bits)(by("<<", 32 - bits)(value));
const toNumber: Conversion = (operand) => ({ kind: "Unary", operator: "+", operand });

/** Each runs a `valueOf` once and throws for a bigint or a symbol, as a store does. */
const CONVERSIONS: Record<string, Conversion> = {
  Array: (value) => value,
  Int8Array: signed(8),
  Int16Array: signed(16),
  Int32Array: by("|", 0),
  Uint8Array: by("&", 0xff),
  Uint16Array: by("&", 0xffff),
  Uint32Array: by(">>>", 0),
  Float32Array: (value) => callBuiltin("Math", "fround", [value]),
  Float64Array: toNumber,
  Uint8ClampedArray(value) {
    const clamped = callBuiltin("Math", "min", [callBuiltin("Math", "max", [value, literal(0)]), literal(255)]);
    // Numbers from 2 ** 52 up have no fraction, so the sum rounds a half to even, which Math.round does not.
    return by("|", 0)(by("-", 2 ** 52)(by("+", 2 ** 52)(clamped)));
  },
};

const GIVES_INT32 = new Set(["|", "&", "^", "<<", ">>"]);

interface SplitArray {
  declaration: IR.Statement;
  variable: Variable;
  creation: ArrayCreation;
  reads: Reference[];
}

export function findSplittable(facts: Facts): SplitArray[] {
  const arrays: SplitArray[] = [];
  for (const [variable, { declaration, reads, writes }] of facts.survey.usages) {
    if (declaration?.kind !== "Declare" || !declaration.value || !declaredName(declaration)) continue;
    const creation = writes.length === 0 ? localCreationOf(declaration.value, facts) : undefined;
    if (!creation || creation.length > MOST_ELEMENTS || !facts.local(variable) || variable.isPinned) continue;
    if (creation.type === "Array" && creation.values?.length) continue;
    const parent = facts.parentOf(declaration);
    if (parent.kind === "Case" || (parent.kind === "Loop" && parent.init.includes(declaration))) continue;
    if (
      reads.length > 0 &&
      reads.every((read) => isPlainAccess(read, creation, facts)) &&
      !showsGrowth(reads, creation)
    )
      arrays.push({ declaration, variable, creation, reads });
  }
  return arrays;
}

function indexOf({ key }: IR.Member): number | undefined {
  const value = key.kind === "Literal" ? key.value : undefined;
  return typeof value === "number" && value === value >>> 0 ? value >>> 0 : undefined;
}

function isPlainAccess({ node, parent, isNested }: Reference, { type }: ArrayCreation, facts: Facts): boolean {
  if (node.isEarly || parent.kind !== "Member" || parent.object !== node || parent.isOptional) return false;
  const user = facts.parentOf(parent);
  if (usesAsReference(user, parent)) return false;
  if (staticKey(parent.key) === "length") return !isTargetOf(user, parent);
  const index = indexOf(parent);
  if (index === undefined || (type === "Array" && index >= MOST_ELEMENTS)) return false;
  if (type === "Array" || !isTargetOf(user, parent)) return true;
  const isStore = user.kind === "Update" || (user.kind === "Assign" && !isLogicalAssignment(user));
  // A closure may have no room for the variable that holds the value of the assignment.
  return isStore && (!isNested || facts.parentOf(user).kind === "Expression");
}

/** After `list[5] = 1`, `list.length` is 6. */
function showsGrowth(reads: Reference[], { type, length }: ArrayCreation): boolean {
  const accesses = reads.map(({ parent }) => parent as IR.Member);
  return (
    type === "Array" &&
    accesses.some(({ key }) => staticKey(key) === "length") &&
    accesses.some((access) => (indexOf(access) ?? -1) >= length)
  );
}

export const splitArrays: Pass = (facts) => {
  const arrays = findSplittable(facts);
  if (arrays.length === 0) return false;
  const rewrites = new Map<IR.Node, () => IR.Node>();
  const declarations = new Map<IR.Node, () => IR.Statement[]>();
  for (const array of arrays) declarations.set(array.declaration, planSplit(array, facts, rewrites));
  rewriteNodes(facts.root, (node) => rewrites.get(node)?.());
  return rewriteStatements(facts.root, (statement) => declarations.get(statement)?.());
};

/** Adds to `rewrites`, and returns what makes the declarations once those have been applied. */
function planSplit(
  { declaration, variable, creation, reads }: SplitArray,
  facts: Facts,
  rewrites: Map<IR.Node, () => IR.Node>,
): () => IR.Statement[] {
  const { type, length, filler } = creation;
  const convert = CONVERSIONS[type];
  const isCaptured = reads.some(({ isNested }) => isNested);
  const elements = new Map<number, Variable>();
  const elementAt = (index: number): Variable | undefined => {
    // A typed array ignores a store past its end.
    if (index >= length && type !== "Array") return undefined;
    if (!elements.has(index))
      elements.set(index, temporary(`${variable.name}${index}`, { isMutable: true, isCaptured }));
    return elements.get(index);
  };

  for (const { parent } of reads) {
    const [index, user] = [indexOf(parent as IR.Member), facts.parentOf(parent)];
    const element = index === undefined ? undefined : elementAt(index);
    const read = (): IR.Expression =>
      element ? reference(element) : literal(index === undefined ? length : undefined);
    if (type === "Array" || !isTargetOf(user, parent)) {
      rewrites.set(parent, read);
      continue;
    }
    const write = user as IR.Assign | IR.Update;
    const isConverted = type === "Int32Array" && givesInt32(write, facts);
    const store: Conversion = (value) => {
      const converted = isConverted ? value : convert(value);
      return element ? assign(reference(element), converted) : converted;
    };
    const isUnused = facts.parentOf(write).kind === "Expression";
    rewrites.set(write, () => Object.assign(spellOutStore(write, read(), store, isUnused), { origin: write.origin }));
  }

  return () => {
    const statements: IR.Statement[] = [];
    // All of `new Uint8Array([a(), b()])` runs before either value is converted. Other arrays' rewrites are in it by now.
    const listed =
      creation.values && (localCreationOf((declaration as IR.Declare).value as IR.Node, facts)?.values ?? []);
    const given = (listed ?? []).map((value) => bind(statements, "item", value));
    given.forEach((_, index) => elementAt(index));
    for (const [index, element] of [...elements].sort(([first], [second]) => first - second)) {
      const value = given[index] ? reference(given[index]) : literal(index < length ? filler.value : undefined);
      statements.push(declare(element, convert(value)));
    }
    return statements;
  };
}

function givesInt32(write: IR.Assign | IR.Update, facts: Facts): boolean {
  if (write.kind === "Update") return false;
  // The element is a number, so a bigint on the right throws.
  if (write.operator !== "=") return GIVES_INT32.has(write.operator.slice(0, -1));
  const { value } = write;
  return value.kind === "Binary" && GIVES_INT32.has(value.operator) && facts.types.of(value) === TYPE.number;
}

/** The value of `bytes[0] = 300` is 300. */
function spellOutStore(
  write: IR.Assign | IR.Update,
  old: IR.Expression,
  store: Conversion,
  isUnused: boolean,
): IR.Expression {
  const step = (value: IR.Expression): IR.Expression => by(write.operator[0], 1)(value);
  const operator = write.operator.slice(0, -1);
  const stored = write.kind === "Update" ? step(old) : operator ? binary(old, operator, write.value) : write.value;
  if (isUnused) return store(stored);
  const givesOld = write.kind === "Update" && !write.isPrefix;
  const statements: IR.Statement[] = [];
  const value = bind(statements, "value", givesOld ? toNumber(old) : stored);
  statements.push(evaluate(store(givesOld ? step(reference(value)) : reference(value))));
  return inlined(statements, reference(value));
}
