import { literal, reference } from "./build";
import type * as IR from "./nodes";
import { childKeys, childrenByKey, declaredBy, isLeaf, walk } from "./traverse";
import type { Variable } from "./variables";

function copyWith<Node extends IR.Node>(node: Node, adjust: (copy: IR.Node, original: IR.Node) => void): Node {
  const visit = (original: IR.Node): IR.Node => {
    const copy = shallowCopy(original);
    const keys = childKeys(original);
    for (let place = 0; place < keys.length; place++) {
      const child = childrenByKey(original)[keys[place]];
      if (child) childrenByKey(copy)[keys[place]] = Array.isArray(child) ? child.map(visit) : visit(child);
    }
    adjust(copy, original);
    return copy;
  };
  return visit(node) as Node;
}

function shallowCopy(node: IR.Node): IR.Node {
  if (node.kind === "Identifier") return reference(node.variable, node.origin, node.isEarly);
  return node.kind === "Literal" ? literal(node.value, node.origin) : { ...node };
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
  return copyWith(node, (copy, original) => {
    copy.twin = original.twin;
    if (copy.kind === "Identifier") copy.variable = temporaries.get(copy.variable) ?? copy.variable;
  });
}

/** A copy for use somewhere else, with new variables and labels for all that it declares. */
export function freshCopy<Node extends IR.Node>(node: Node, variables = new Map<Variable, Variable>()): Node {
  const initialized = new Map<IR.Node, Variable>();
  const labels = new Map<IR.Label, IR.Label>();
  walk(node, (inner) => {
    if (isLeaf(inner)) return;
    if (inner.kind !== "Jump" && "label" in inner && inner.label)
      labels.set(inner.label, { names: inner.label.names, isIntroduced: true });
    for (const variable of declaredBy(inner)) {
      if (variables.has(variable)) continue;
      const fresh = { ...variable };
      fresh.isIntroduced = true;
      fresh.isCallback = false;
      fresh.initializer = fresh.declaration = undefined;
      variables.set(variable, fresh);
      if (variable.initializer) initialized.set(variable.initializer, fresh);
    }
  });

  const renamed = (variable: Variable): Variable => variables.get(variable) ?? variable;
  return copyWith(node, (copy, original) => {
    copy.twin = undefined;
    const owner = initialized.get(original) ?? (original.twin && initialized.get(original.twin));
    if (owner) owner.initializer = copy as IR.Expression;
    if (copy.kind === "Identifier") copy.variable = renamed(copy.variable);
    if (isLeaf(copy)) return;
    if ("anchor" in copy) copy.anchor = undefined;
    if ("self" in copy && copy.self) copy.self = renamed(copy.self);
    if (copy.kind === "Function" && copy.receiver) copy.receiver = renamed(copy.receiver);
    if (copy.kind === "Opaque") copy.declares = copy.declares.map(renamed);
    if ("label" in copy && copy.label) copy.label = labels.get(copy.label) ?? copy.label;
  });
}

/** Makes the variables of a loop that is being rewritten ours to remove, unless a closure or a name depends on them. */
export function adoptLoopVariables(loop: IR.ForEach): void {
  const isFree = ({ isCaptured, isPinned, isFixed, kind }: Variable): boolean =>
    !isCaptured && !isPinned && !isFixed && kind !== "var";
  const own = declaredBy(loop).filter((variable) => isFree(variable) && !variable.isIntroduced);
  const adopted = new Map(
    own.map((variable) => [variable, { ...variable, isIntroduced: true, declaration: undefined }]),
  );
  walk(
    loop,
    (node) => void (node.kind === "Identifier" && (node.variable = adopted.get(node.variable) ?? node.variable)),
  );
}
