// The functions that a verifying build writes into each file that needs them.
import { binary, call, conditional, declareFunction, element, literal, reference, returning } from "../ir/build";
import { freshCopy } from "../ir/copy";
import type * as IR from "../ir/nodes";
import { mapChildren } from "../ir/traverse";
import { createVariable, temporary, type Module, type Variable } from "../ir/variables";
import { WORKLET } from "../later-tools/table";
import { reachGlobal } from "../lower/implied-globals";
import { isSelfContained } from "../optimise/self-contained";
import { parsePublished } from "../program/publish/parse-body";
import { HELPER_SOURCES, type HelperName } from "./helper-sources";

function unchecked(helper: IR.Identifier): IR.Expression {
  const [value, index] = [temporary("value"), temporary("index")];
  const isElement = ["verifiedElement", "sampleElement"].includes(helper.variable.name);
  return returning("arrow", [value, index], isElement ? element(reference(value), reference(index)) : reference(value));
}

/** A function that is sent as text arrives without the checks, and has to run all the same. */
function orUnchecked(helper: IR.Identifier): IR.Expression {
  return conditional(isDeclared(helper.variable), helper, unchecked(helper));
}

function isDeclared(helper: Variable): IR.Expression {
  const kind: IR.Unary = { kind: "Unary", operator: "typeof", operand: reference(helper), isProbe: true };
  return binary(kind, "===", literal("function"));
}

export class Helpers {
  // Fixed, because the passes meet these names before the functions are declared.
  private readonly variables = new Map(
    Object.keys(HELPER_SOURCES).map((name) => [
      name,
      createVariable(name, "function", { isIntroduced: true, isCaptured: true, isFixed: true }),
    ]),
  );

  /** Any argument that is no node is written as a literal, so users' text stays text. */
  call(name: HelperName, ...args: (IR.Expression | IR.Primitive)[]): IR.Call {
    const operands = args.map((arg) => (arg && typeof arg === "object" ? arg : literal(arg)));
    return call(reference(this.variables.get(name) as Variable), operands);
  }

  /** A test that fails where a function has arrived as text. */
  isDeclared(name: HelperName): IR.Expression {
    return isDeclared(this.variables.get(name) as Variable);
  }

  nameOf(node: IR.Node): HelperName | undefined {
    const isHelper = node.kind === "Identifier" && this.variables.get(node.variable.name) === node.variable;
    return isHelper ? (node.variable.name as HelperName) : undefined;
  }

  /** Declares those that `root` uses, and says whether there were any. They are hoisted, so an import cycle finds them. */
  declareIn(root: IR.Block, module: Module): boolean {
    const used = new Set<Variable>();
    const note = (node: IR.Node, mayBeSent = false, isInWorklet = false): IR.Node => {
      if (node.kind === "Unary" && node.isProbe && this.nameOf(node.operand)) return node;
      isInWorklet ||= node.kind === "Function" && node.rule === WORKLET;
      const isSent = mayBeSent || (node.kind === "Function" && isSelfContained(node.origin, module));
      mapChildren(node, (child) => note(child, isSent, isInWorklet));
      if (node.kind !== "Identifier" || !this.nameOf(node)) return node;
      // On its own thread a worklet can call only other worklets.
      if (isInWorklet) return unchecked(node);
      used.add(node.variable);
      return isSent ? orUnchecked(node) : node;
    };
    note(root);
    for (const variable of used)
      root.body.push(note(declareFunction(variable, this.bodyOf(variable, module))) as IR.Statement);
    return used.size > 0;
  }

  private bodyOf({ name }: Variable, module: Module): IR.FunctionNode {
    const parsed = parsePublished(HELPER_SOURCES[name as HelperName], [...this.variables.values()]);
    if (typeof parsed === "string") throw new Error(`The check '${name}' does not parse: ${parsed}`);
    const adopt = (node: IR.Node): IR.Node => {
      mapChildren(node, adopt);
      node.origin = undefined;
      // The file may have an `Error` of its own.
      const isGlobal = node.kind === "Identifier" && node.variable.kind === "global";
      return isGlobal ? reachGlobal(node.variable.name, module) : node;
    };
    return { ...(adopt(freshCopy(parsed.expression)) as IR.FunctionNode), name: undefined };
  }
}
