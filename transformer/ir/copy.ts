import type * as IR from "./nodes";
import { childKeys, childrenByKey, declaredBy, walk } from "./traverse";
import type { Variable } from "./variables";

function copyWith<Node extends IR.Node>(node: Node, adjust: (copy: IR.Node, original: IR.Node) => void): Node {
  const copy = { ...node };
  const children = childrenByKey(copy);
  for (const key of childKeys(copy)) {
    const child = children[key];
    if (child === undefined) continue;
    children[key] = Array.isArray(child) ? child.map((item) => copyWith(item, adjust)) : copyWith(child, adjust);
  }
  adjust(copy, node);
  return copy;
}

/** A copy of a file's own code for the passes to change. */
export function workingCopy<Node extends IR.Node>(node: Node): Node {
  return copyWith(node, (copy, original) => (copy.twin = original));
}

/** A copy that stands in for `node`, and that passes can change without touching the original's temporaries. */
export function snapshot<Node extends IR.Node>(node: Node): Node {
  const temporaries = new Map<Variable, Variable>();
  walk(node, (inner) => {
    if (inner.kind !== "Declare") return;
    for (const variable of declaredBy(inner))
      if (variable.isIntroduced && variable.kind !== "var" && variable.kind !== "parameter")
        temporaries.set(variable, { ...variable });
  });
  return copyWith(node, (copy) => {
    if (copy.kind === "Identifier") copy.variable = temporaries.get(copy.variable) ?? copy.variable;
  });
}

/** A copy for use somewhere else, with new variables and labels for all that it declares. */
export function freshCopy<Node extends IR.Node>(node: Node, variables = new Map<Variable, Variable>()): Node {
  const initialized = new Map<IR.Node, Variable>();
  walk(node, (inner) => {
    for (const variable of declaredBy(inner)) {
      if (variables.has(variable)) continue;
      const fresh = {
        ...variable,
        isIntroduced: true,
        isCallback: false,
        initializer: undefined,
        declaration: undefined,
      };
      variables.set(variable, fresh);
      if (variable.initializer) initialized.set(variable.initializer, fresh);
    }
  });

  const labels = new Map<IR.Label, IR.Label>();
  const renamed = (variable: Variable): Variable => variables.get(variable) ?? variable;
  return copyWith(node, (copy, original) => {
    copy.twin = undefined;
    const owner = initialized.get(original) ?? (original.twin && initialized.get(original.twin));
    if (owner) owner.initializer = copy as IR.Expression;
    if (copy.kind === "Identifier") copy.variable = renamed(copy.variable);
    if ("anchor" in copy) copy.anchor = undefined;
    if ("self" in copy && copy.self) copy.self = renamed(copy.self);
    if (copy.kind === "Function" && copy.receiver) copy.receiver = renamed(copy.receiver);
    if (copy.kind === "Opaque") copy.declares = copy.declares.map(renamed);
    if ("label" in copy && copy.label) {
      if (!labels.has(copy.label)) labels.set(copy.label, { names: copy.label.names, isIntroduced: true });
      copy.label = labels.get(copy.label);
    }
  });
}
