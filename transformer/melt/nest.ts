// The evaluator gives each operation a constant of its own. This puts those that are used once, and at once, back:
//
//   const a = list.push; const b = item.price; a.call(list, b);      list.push(item.price);
import { callBuiltin, evaluate } from "../ir/build";
import type * as IR from "../ir/nodes";
import { childKeys, childrenByKey, walk } from "../ir/traverse";
import type { Variable } from "../ir/variables";
import { operandOfExit, type Graph } from "./graph";

export interface Made {
  /** The constants that hold an operation's result. */
  temporaries: Set<Variable>;
  /** Copies of the author's expressions, in which an operand may run late or never. */
  copies: Set<IR.Node>;
  /** The statements that do nothing but give a variable a value. */
  quiet: Map<IR.Statement, Variable>;
  /** What each call is to have as `this`. */
  receivers: Map<IR.Node, IR.Expression>;
}

export function nestOperands({ blocks }: Graph, { temporaries, copies, receivers, quiet }: Made): void {
  const uses = new Map<Variable, number>();
  const count = (root: IR.Node): void =>
    walk(
      root,
      (node) => void (node.kind === "Identifier" && uses.set(node.variable, (uses.get(node.variable) ?? 0) + 1)),
    );
  const definedBy = (statement: IR.Statement | undefined): Variable | undefined => {
    const target = statement?.kind === "Declare" ? statement.target : undefined;
    return target?.kind === "Identifier" && temporaries.has(target.variable) ? target.variable : undefined;
  };
  for (const block of blocks) {
    for (const statement of block.statements)
      count(definedBy(statement) ? ((statement as IR.Declare).value as IR.Node) : statement);
    const holder = operandOfExit(block);
    if (holder) count(holder.get());
  }
  for (const receiver of receivers.values()) count(receiver);

  /** Takes statements off the end of `before`, last operand first. */
  const nest = (node: IR.Node, before: IR.Statement[]): IR.Node => {
    if (node.kind === "Identifier") {
      const isNext = definedBy(before.at(-1)) === node.variable && uses.get(node.variable) === 1;
      return isNext ? nest((before.pop() as IR.Declare).value as IR.Node, before) : node;
    }
    if (copies.has(node)) return nestInFirst(node, before);
    if (node.kind === "Function") return node;
    const receiver = receivers.get(node);
    const children = childrenByKey(node);
    for (const key of childKeys(node).toReversed()) {
      if (key === "callee" && receiver) return withReceiver(node as IR.Call, receiver, before);
      const child = key === "target" && (children[key] as IR.Node).kind !== "Member" ? undefined : children[key];
      if (!Array.isArray(child)) children[key] = child ? nest(child, before) : children[key];
      else for (let index = child.length - 1; index >= 0; index--) child[index] = nest(child[index], before);
    }
    return node;
  };
  const nestInFirst = (node: IR.Node, before: IR.Statement[]): IR.Node => {
    if (node.kind === "Identifier") return nest(node, before);
    const key =
      node.kind === "Binary" || node.kind === "Logical"
        ? "left"
        : node.kind === "Conditional"
          ? "test"
          : node.kind === "Member"
            ? "object"
            : undefined;
    if (key) childrenByKey(node)[key] = nestInFirst(childrenByKey(node)[key] as IR.Node, before);
    return node;
  };
  const withReceiver = (call: IR.Call, receiver: IR.Expression, before: IR.Statement[]): IR.Node => {
    const { callee } = call;
    // The method may be read after its arguments have been made, if making them does nothing else.
    const last = before.findLastIndex((each) => !quiet.has(each));
    if (callee.kind === "Identifier" && definedBy(before[last]) === callee.variable && uses.get(callee.variable) === 1)
      before.push(...before.splice(last, 1));
    const isNext = callee.kind === "Identifier" && definedBy(before.at(-1)) === callee.variable;
    const read = isNext && uses.get(callee.variable) === 1 ? (before.at(-1) as IR.Declare).value : undefined;
    if (read?.kind !== "Member" || copies.has(read) || !isSameOperand(read.object, receiver))
      return callBuiltin("Reflect", "apply", [callee, receiver, { kind: "Array", elements: call.args }]);
    if (receiver.kind === "Identifier") uses.set(receiver.variable, (uses.get(receiver.variable) as number) - 1);
    return Object.assign(call, { callee: nest(callee, before), hasReceiver: true });
  };

  for (const block of blocks) {
    const [before, after]: IR.Statement[][] = [block.statements, []];
    const holder = operandOfExit(block);
    holder?.set(nest(holder.get(), before) as IR.Expression);
    for (let statement = before.pop(); statement; statement = before.pop()) {
      const variable = definedBy(statement);
      const isUnused = !!variable && !uses.has(variable);
      after.push(
        nest(isUnused ? evaluate((statement as IR.Declare).value as IR.Expression) : statement, before) as IR.Statement,
      );
    }
    block.statements = after.reverse();
  }
}

function isSameOperand(first: IR.Expression, second: IR.Expression): boolean {
  if (first.kind === "Identifier" && second.kind === "Identifier") return first.variable === second.variable;
  if (first.kind === "Literal" && second.kind === "Literal") return Object.is(first.value, second.value);
  const arePaths = first.kind === "Member" && second.kind === "Member";
  return arePaths && isSameOperand(first.object, second.object) && isSameOperand(first.key, second.key);
}
