// Instructions for an expression. This is the allow-list of what the evaluator follows.
import { isBuiltin } from "../analysis/builtins";
import { isBoundToFile } from "../inline/summary";
import { literal } from "../ir/build";
import type * as IR from "../ir/nodes";
import { isLogicalAssignment, mayStop } from "../ir/timing";
import { find, forEachTarget, freeVariablesOf, rootObjectOf, walk } from "../ir/traverse";
import type { Variable } from "../ir/variables";
import { ARGUMENTS_VARIABLE, type Assembler, type SiteCode } from "./assembler";
import { RECEIVER, type Condition, type Instruction, type Register } from "./code";
import { assignName, compileKey, compilePattern } from "./compile-patterns";

/** When the left operand is the result. */
const SHORT_CIRCUITS: Record<string, Condition> = { "&&": "falsy", "||": "truthy", "??": "present" };

export function compileExpression(to: Assembler, node: IR.Expression): Register {
  const variables = to.site && staysWhole(node, to, to.site) ? localsIn(node, to) : undefined;
  if (!variables) return compileParts(to, node);
  const inputs = variables.map((variable) => to.read(variable, node));
  const output = to.fresh();
  const whole = to.add("whole", node, inputs, { output, variables });
  if (inputs.length > 0 && !find(node, isOpaque)) to.copy(compileParts(to, node), output, node);
  else whole.word = "always";
  to.land(whole);
  return output;
}

function isOpaque({ kind }: IR.Node): boolean {
  return ["Verbatim", "Suspend", "RegExp", "Inlined", "Pure", "ReceiverCheck", "Guard"].includes(kind);
}

/** The author's own code is best left as it was written, unless there is something in it to know. */
function staysWhole(node: IR.Expression, to: Assembler, site: SiteCode): boolean {
  if (node.kind === "Literal" || node.kind === "Function" || node.kind === "Identifier") return false;
  if (node.kind === "Member" && isOuterPath(node, to) && isOfModule(rootObjectOf(node))) return false;
  if (node.kind === "Array") return node.elements.some(({ kind }) => kind === "Hole");
  if (node.kind === "Object") return !node.properties.every(isPlainProperty);
  return (
    isOpaque(node) || !find(node, (inner) => (inner.kind === "Call" || inner.kind === "New") && site.isPromising(inner))
  );
}

function isOfModule(root: IR.Node): boolean {
  return (
    root.kind === "Identifier" &&
    (!!root.variable.module || root.variable.kind === "import" || isBuiltin(root.variable))
  );
}

function isPlainProperty(part: IR.Property | IR.Spread): boolean {
  return part.kind === "Property" && !isAccessor(part.value) && part.form !== "prototype";
}

function isAccessor(value: IR.Expression): boolean {
  return value.kind === "Function" && (value.form === "get" || value.form === "set");
}

/** Undefined if a copy of the code could not take their values in their place. */
function localsIn(node: IR.Node, to: Assembler): Variable[] | undefined {
  // In a callback that is entered, these would be the caller's: `pipe(1, function () { return arguments[0]; })`.
  if (mentionsFrame(node)) return undefined;
  if (to.registers.size === 0) return [];
  const locals = [...freeVariablesOf(node)].filter((variable) => to.registers.has(variable));
  const changing = new Set(locals.filter(({ isMutable, kind }) => isMutable || kind === "var"));
  let isSafe = true;
  const forbid = (inner: IR.Node): void => {
    if (inner.kind === "Identifier" && changing.has(inner.variable)) isSafe = false;
  };
  walk(node, (inner) => {
    if (inner.kind === "Identifier" && inner.isEarly && to.registers.has(inner.variable)) isSafe = false;
    if (inner.kind === "Assign" || inner.kind === "Update") forEachTarget(inner.target, forbid);
    if (inner.kind === "Function" && changing.size > 0) walk(inner, forbid);
  });
  return isSafe ? locals : undefined;
}

function mentionsFrame(root: IR.Node): boolean {
  let mentions = false;
  walk(root, (node) => {
    mentions ||= node.kind === "Meta" && !node.word.startsWith("import");
    return node.kind !== "Function" || node.form === "arrow";
  });
  return mentions;
}

function isOuterPath(node: IR.Expression, to: Assembler): boolean {
  if (node.kind === "Identifier") return !to.registers.has(node.variable);
  return node.kind === "Member" && node.key.kind === "Literal" && !node.isOptional && isOuterPath(node.object, to);
}

function compileParts(to: Assembler, node: IR.Expression): Register {
  const operands = (...nodes: IR.Expression[]): Register[] => nodes.map((each) => to.expression(each));
  switch (node.kind) {
    case "Literal":
      return to.constant(node);
    case "Identifier":
      if (!to.registers.has(node.variable)) return to.value("outer", node);
      // A register may still hold the value of a loop's last turn. A box is new for each.
      return node.isEarly && !to.boxed.has(node.variable) && !["var", "this"].includes(node.variable.kind)
        ? to.unsupported(node, `a use of '${node.variable.name}' before its declaration`)
        : to.read(node.variable, node);
    case "Meta":
      return node.word === "arguments" && to.registers.has(ARGUMENTS_VARIABLE)
        ? to.read(ARGUMENTS_VARIABLE, node)
        : to.unsupported(node, `'${node.word}'`);
    case "Function":
      return compileClosure(to, node);
    case "Array": {
      const { inputs, spreads } = compileList(to, node.elements);
      return to.value("array", node, inputs, { spreads });
    }
    case "Object":
      return compileObject(to, node);
    case "Template":
      if (node.tag) return to.unsupported(node, "a tagged template");
      // Each value becomes a string before the next is computed.
      return node.values.reduce(
        (text, value, index) => {
          const tail = to.expression(value);
          return to.value("operate", node, [text, tail, to.constant(literal(node.strings[index + 1].cooked))]);
        },
        to.constant(literal(node.strings[0].cooked)),
      );
    case "Unary":
      if (node.operator === "delete")
        return node.operand.kind === "Member" && !mayStop(node.operand)
          ? to.value("delete", node.operand, operands(node.operand.object, node.operand.key))
          : to.unsupported(node, "'delete'");
      if (
        node.isProbe &&
        node.operand.kind === "Identifier" &&
        node.operand.variable.kind === "global" &&
        !isBoundToFile(node.operand.variable)
      )
        return to.value("whole", node, [], { variables: [], word: "always", target: to.instructions.length + 1 });
      return to.value("operate", node, operands(node.operand), { word: node.operator });
    case "Binary":
      if (node.operator === ",") return operands(node.left, node.right)[1];
      return to.value("operate", node, operands(node.left, node.right), { word: node.operator });
    case "Logical": {
      const output = to.value("copy", node, operands(node.left));
      const skip = to.branch(output, SHORT_CIRCUITS[node.operator], node);
      to.copy(to.expression(node.right), output, node);
      to.land(skip);
      return output;
    }
    case "Conditional": {
      const [toOtherwise, output] = [to.branch(to.expression(node.test), "falsy", node), to.fresh()];
      to.copy(to.expression(node.then), output, node);
      const toEnd = to.add("jump", node);
      to.land(toOtherwise);
      to.copy(to.expression(node.otherwise), output, node);
      to.land(toEnd);
      return output;
    }
    case "Assign":
    case "Update":
      return compileChange(to, node);
    case "Chain": {
      const [stops, output] = [[], to.constant()];
      to.copy(compileStep(to, node.expression, stops), output, node);
      to.land(...stops);
      return output;
    }
    case "Member":
    case "Call":
      return compileStep(to, node, []);
    case "New": {
      const [callee, { inputs, spreads }] = [to.expression(node.callee), compileList(to, node.args)];
      return to.value("construct", node, [callee, ...inputs], { spreads });
    }
    case "RegExp":
      return to.value("whole", node, [], { variables: [], word: "always", target: to.instructions.length + 1 });
    default:
      return to.unsupported(node, "syntax that is not followed");
  }
}

export function compileClosure(to: Assembler, node: IR.FunctionNode): Register {
  const template = to.templateOf(node);
  const boxes = template.captured.map((variable) => to.registers.get(variable) as Register);
  return to.value("closure", node, boxes, { template });
}

function compileList(to: Assembler, elements: IR.ArrayLiteral["elements"]): { inputs: Register[]; spreads: boolean[] } {
  const inputs = elements.map((element, index) => {
    if (element.kind === "Hole") return to.unsupported(element, "an array with a hole");
    if (element.kind !== "Spread") return to.expression(element);
    const value = to.expression(element.value);
    // In `f(...list, list.pop())` the list is read before it changes.
    return to.value("spread", element, [value], { word: index === elements.length - 1 ? "last" : undefined });
  });
  return { inputs, spreads: elements.map(({ kind }) => kind === "Spread") };
}

function compileObject(to: Assembler, node: IR.ObjectLiteral): Register {
  const output = to.value("object", node);
  for (const part of node.properties) {
    if (part.kind === "Spread") to.add("defineAll", part, [output, to.expression(part.value)], { output });
    else if (!isPlainProperty(part)) to.unsupported(part, "a literal with an accessor or '__proto__'");
    else to.add("define", part, [output, to.expression(part.key), to.expression(part.value)]);
  }
  return output;
}

/** A member or a call. `stops` gets the jumps of each `?.`. */
function compileStep(
  to: Assembler,
  node: IR.Expression,
  stops: Instruction[],
  call?: { receiver: Register; isOptional?: boolean },
): Register {
  const receiver = call?.receiver;
  const base = (inner: IR.Expression): Register =>
    mayStop(inner) ? compileStep(to, inner, stops) : to.expression(inner);
  if (node.kind === "Member") {
    if (node.searchFrom || node.dispatch) return to.unsupported(node, "'super'");
    const output = to.fresh();
    const isPath = isOuterPath(node, to);
    if (isPath && receiver !== undefined) to.copy(to.constant(), receiver, node);
    const known = isPath ? [to.add("outer", node, [], { output, word: receiver === undefined ? "" : "called" })] : [];
    const object = base(node.object);
    if (node.isOptional) stops.push(to.branch(object, "nullish", node));
    if (receiver !== undefined) to.copy(object, receiver, node);
    to.add("get", node, [object, compileKey(to, node.key)], {
      output,
      // `Object.hasOwn?.(object, key)` asks whether the engine has it.
      word: call && !call.isOptional ? "called" : undefined,
    });
    to.land(...known);
    return output;
  }
  if (node.kind !== "Call") return to.expression(node);
  if (node.callee.kind === "Meta" && node.callee.word === "super") {
    const { inputs, spreads } = compileList(to, node.args);
    const object = to.value("super", node, [RECEIVER, ...inputs], { spreads });
    to.afterSuper(object, node);
    return object;
  }
  if (node.hasReceiver && node.callee.kind !== "Member")
    return to.unsupported(node, "a call on a chain in parentheses");
  const self = node.hasReceiver ? to.fresh() : to.constant();
  const callee = node.hasReceiver
    ? compileStep(to, node.callee, stops, { receiver: self, isOptional: node.isOptional })
    : base(node.callee);
  if (node.isOptional) stops.push(to.branch(callee, "nullish", node));
  const { inputs, spreads } = compileList(to, node.args);
  return to.value("call", node, [callee, self, ...inputs], { spreads });
}

function compileChange(to: Assembler, node: IR.Assign | IR.Update): Register {
  const { target } = node;
  if (target.kind !== "Identifier" && target.kind !== "Member") {
    const value = to.expression((node as IR.Assign).value);
    compilePattern(to, target, value, false);
    return value;
  }
  const where = target.kind === "Member" ? [to.expression(target.object), compileKey(to, target.key)] : [];
  // A key that is an object would be turned into a string twice.
  const word = node.operator === "=" ? undefined : "changed";
  const read = (): Register =>
    target.kind === "Member" ? to.value("get", target, where, { word }) : compileParts(to, target);
  const write = (value: Register): Register => {
    if (target.kind === "Member") to.add("set", target, [...where, value]);
    else assignName(to, target, value);
    return value;
  };
  if (node.kind === "Update") {
    const old = to.value("operate", node, [read()], { word: "numeric" });
    const changed = write(to.value("operate", node, [old], { word: node.operator }));
    return node.isPrefix ? changed : old;
  }
  if (node.operator === "=") return write(to.expression(node.value));
  const operator = node.operator.slice(0, -1);
  if (!isLogicalAssignment(node))
    return write(to.value("operate", node, [read(), to.expression(node.value)], { word: operator }));
  const output = to.value("copy", node, [read()]);
  const skip = to.branch(output, SHORT_CIRCUITS[operator], node);
  to.copy(write(to.expression(node.value)), output, node);
  to.land(skip);
  return output;
}
