// The functions that a verifying build writes into each file that needs them.
import { call, declareFunction, literal, member, reference } from "../ir/build";
import { freshCopy } from "../ir/copy";
import type * as IR from "../ir/nodes";
import { mapChildren } from "../ir/traverse";
import { createVariable, globalVariable, type Module, type Variable } from "../ir/variables";
import { parsePublished } from "../program/publish/parse-body";
import { HELPER_SOURCES, type HelperName } from "./helper-sources";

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

  /** Declares those that `root` uses, and says whether there were any. They are hoisted, so an import cycle finds them. */
  declareIn(root: IR.Block, module: Module): boolean {
    const used = new Set<Variable>();
    const note = (node: IR.Node): IR.Node => {
      if (node.kind === "Identifier" && this.variables.get(node.variable.name) === node.variable)
        used.add(node.variable);
      mapChildren(node, note);
      return node;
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
      const isHidden =
        node.kind === "Identifier" &&
        node.variable.kind === "global" &&
        !module.isScript &&
        module.topLevel.has(node.variable.name);
      return isHidden ? member(reference(globalVariable("globalThis")), node.variable.name) : node;
    };
    return { ...(adopt(freshCopy(parsed.expression)) as IR.FunctionNode), name: undefined };
  }
}
