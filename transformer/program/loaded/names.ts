// What the top-level names of the project's modules hold, for the partial evaluator. The model is asked only about a
// name that no simpler way explains.
import type TS from "typescript";
import type { Known, Loaded } from "../../inline/loaded";
import type { World } from "../../inline/world";
import { reference } from "../../ir/build";
import { freshCopy } from "../../ir/copy";
import type * as IR from "../../ir/nodes";
import { rootObjectOf, staticKey } from "../../ir/traverse";
import type { Variable } from "../../ir/variables";
import { isVariable } from "../callees/resolve";
import type { Project } from "../project";
import { HeldValues, isAtTopLevel } from "./held";

export function loadedOf(
  project: Project,
  world: Pick<World, "calleeOf">,
  note: (about: TS.Node | undefined) => void,
): Loaded {
  const { installed, resolver } = project;
  const variables = new Map<IR.FunctionNode, Variable>();

  /** The constant that a name, or a path through namespaces, means. */
  const constantBehind = (node: IR.Expression): Variable | undefined => {
    const entity = resolver.entityOf(node);
    return entity && isVariable(entity) && entity.module && !entity.isMutable && entity.kind !== "var"
      ? entity
      : undefined;
  };

  const valueOf = (node: IR.Identifier | IR.Member): Known | undefined => {
    const root = rootObjectOf(node);
    if (root.kind !== "Identifier" || root.isEarly || !(root.variable.module || root.variable.kind === "import"))
      return undefined;
    const constant = resolver.constantOf(node);
    if (constant) return constant;
    const label = node.kind === "Member" ? (staticKey(node.key) ?? "") : node.variable.name;
    const name = (): IR.Expression => freshCopy(node);
    const ofPackage = installed.valueOf(node);
    if (ofPackage) return values.of(ofPackage, label, name);
    const { body, obstacle, receiver, isFromPackage, isInstalled, isEarly, variable } =
      world.calleeOf(node, false) ?? {};
    if (body && !obstacle && !receiver && !isFromPackage && !isInstalled && !isEarly && isAtTopLevel(body)) {
      if (variable) variables.set(body, variable);
      return values.ofFunction(body, label, name);
    }
    const defined = constantBehind(node);
    const value = defined && project.models.ofProgram.valueOf(reference(defined));
    return value && (value.kind !== "unknown" || value.symbol !== undefined || value.bound)
      ? values.of(value, label, name)
      : undefined;
  };

  const loaded: Loaded = {
    valueOf,
    nameOf: ({ variable, origin, isEarly }) => reference(variable, origin, isEarly),
    variableOf: (body) => variables.get(body),
    mayBeWorthAsking(callee, asksOfProject) {
      const owner = callee.kind === "Member" ? callee.object : callee;
      if (installed.valueOf(callee) ?? installed.valueOf(owner)) return true;
      if (!asksOfProject) return false;
      const named = withoutIndirection(callee);
      const { initializer } = constantBehind(named) ?? constantBehind(owner) ?? {};
      let maker = initializer;
      while (maker?.kind === "Call" || (maker?.kind === "Member" && maker.object.kind === "Call"))
        maker = maker.kind === "Call" ? maker.callee : maker.object;
      const called = maker && maker !== initializer ? withoutIndirection(maker) : named;
      const { body, receiver } = resolver.calleeOf(called, false) ?? {};
      if (called === named || body) return !!body && !receiver;
      // `const increment = add(1)`, where `add` is itself what some call gave.
      return !!installed.valueOf(called) || constantBehind(called)?.initializer?.kind === "Call";
    },
  };
  const values = new HeldValues(project, loaded, note);
  return loaded;
}

function withoutIndirection(callee: IR.Expression): IR.Expression {
  return callee.kind === "Member" && /^(call|apply|bind)$/.test(staticKey(callee.key) ?? "") ? callee.object : callee;
}
