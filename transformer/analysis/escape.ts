// What one mention of an object does with it. Whatever is not on this list lets the object escape.
import { ancestryOf, fieldKey, memberOf } from "../ir/classes";
import type * as IR from "../ir/nodes";
import { isTargetOf, usesAsReference } from "../ir/timing";
import { isLookUp } from "../ir/traverse";
import type { Variable } from "../ir/variables";
import { definitionIn } from "./definitions";
import { comparesWithAbsence, onlyTestsPresence } from "./presence";
import { canRead, isInherited, isListable, partsOf, type Shape } from "./records";
import type { Surroundings } from "./surroundings";

export type Use = { node: IR.Node } & (
  | { kind: "read" | "write" | "call"; member: IR.Member; key: string }
  | { kind: "check"; check: IR.Check; key: string }
  /** `if (it)`, `it === null`, or a value that is thrown away. */
  | { kind: "presence" }
  | { kind: "question"; question: IR.Binary | IR.Unary }
  | { kind: "copy"; target: Variable; statement: IR.Statement }
  | { kind: "pattern"; pattern: IR.Pattern; statement: IR.Statement }
  | { kind: "spread"; holder: IR.Node }
  | { kind: "escape" }
);

export type ParentOf = (node: IR.Node) => IR.Node;

/** The use's `node` is the mention itself, or the choice or expansion that passes its value on. */
export function useOf(mention: IR.Node, parentOf: ParentOf): Use {
  let node = mention;
  let parent = parentOf(node);
  for (; passesOn(parent, node); parent = parentOf(node)) {
    const next = parent.kind === "Result" ? parentOf(parent) : parent;
    // The value of an expansion that is simplified on its own goes who knows where.
    if (parentOf(next) === next) return { kind: "escape", node };
    node = next;
  }

  if (parent.kind === "Expression" || onlyTestsPresence(parent, node) || comparesWithAbsence(parent))
    return { kind: "presence", node };
  if (isLookUp(parent) && parent.object === node) return useOfMember(parent, parentOf);
  if (parent.kind === "Spread") return { kind: "spread", node, holder: parentOf(parent) };
  if (isQuestion(parent, node)) return { kind: "question", node, question: parent };
  const statement = parent.kind === "Assign" && parent.operator === "=" ? parentOf(parent) : parent;
  const definition =
    statement.kind === "Declare" || statement.kind === "Expression" ? definitionIn(statement) : undefined;
  if (definition?.value !== node || definition.target.kind === "Member") return { kind: "escape", node };
  const { target } = definition;
  // Disposing of it calls a method.
  if (statement.kind === "Declare" && statement.keyword.endsWith("using")) return { kind: "escape", node };
  return target.kind === "Identifier"
    ? { kind: "copy", node, target: target.variable, statement: statement as IR.Statement }
    : { kind: "pattern", node, pattern: target, statement: statement as IR.Statement };
}

/** Whether an object that `node` gives may become the value of `parent`. */
function passesOn(parent: IR.Node, node: IR.Node): boolean {
  if (parent.kind === "Logical") return parent.operator !== "&&" || parent.right === node;
  return parent.kind === "Result" || (parent.kind === "Conditional" && parent.test !== node);
}

function isQuestion(parent: IR.Node, node: IR.Node): parent is IR.Binary | IR.Unary {
  if (parent.kind === "Unary") return parent.operator === "typeof";
  if (parent.kind !== "Binary") return false;
  return parent.operator === "in" ? parent.right === node : parent.operator === "instanceof" && parent.left === node;
}

function useOfMember(member: IR.Member | IR.Check, parentOf: ParentOf): Use {
  const [node, key, parent] = [member.object, fieldKey(member.key), parentOf(member)];
  if (key === undefined) return { kind: "escape", node };
  if (member.kind !== "Member") return { kind: "check", node, check: member, key };
  if (isTargetOf(parent, member)) return { kind: "write", node, member, key };
  if (parent.kind === "Call" && usesAsReference(parent, member)) return { kind: "call", node, member, key };
  // `delete it?.x` and `(it?.method)()` need the property, not its value.
  const isNeededAsReference =
    parent.kind === "Chain" ? usesAsReference(parentOf(parent), parent) : usesAsReference(parent, member);
  return isNeededAsReference ? { kind: "escape", node } : { kind: "read", node, member, key };
}

/** Whether an object of this shape stays hidden from all other code through the use, and keeps its prototype's members. */
export function staysHidden(use: Use, shape: Shape): boolean {
  switch (use.kind) {
    case "read":
      return canRead(shape, use.key);
    case "write":
      return shape.keys.includes(use.key)
        ? !shape.callable.includes(use.key)
        : !shape.isArray && canRead(shape, use.key);
    case "call":
      return shape.callable.includes(use.key);
    case "check": {
      if (use.check.kind === "Guard") return meetsGuard(shape, use.check);
      const found = shape.instance && memberOf(shape.instance.known, use.key);
      return !!(use.check.verify ? found : found?.method);
    }
    case "pattern":
      return !!partsOf(use.pattern, shape);
    case "spread":
      return isListable(shape) && (shape.isArray || use.holder.kind === "Object");
    case "question":
      // `it instanceof Odd` hands it to `Odd[Symbol.hasInstance]`; `answerTo` knows the classes that have none.
      return use.question.operator !== "instanceof";
    case "presence":
    case "copy":
      return true;
    case "escape":
      return false;
  }
}

export function meetsGuard(shape: Shape | undefined, { among }: IR.Guard): boolean {
  return !!shape?.instance && among.includes(shape.instance.known);
}

/** What `typeof`, `in` or `instanceof` gives for an object of this shape, if that is known. */
export function answerTo(
  question: IR.Binary | IR.Unary,
  shape: Shape,
  surroundings: Surroundings,
): IR.Primitive | undefined {
  if (question.kind === "Unary") return "object";
  if (question.operator === "instanceof") {
    const asked = surroundings.classOf(question.right);
    if (!asked || ancestryOf(asked).some(({ mayAnswerInstanceOf }) => mayAnswerInstanceOf)) return undefined;
    return !!shape.instance && ancestryOf(shape.instance.known).includes(asked);
  }
  const key = fieldKey(question.left);
  if (key === undefined || shape.isArray || shape.instance?.isRegular === false) return undefined;
  return shape.keys.includes(key) || isInherited(shape, key);
}
