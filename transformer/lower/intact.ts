// Finds the file's own code that no pass changed. It is emitted from its original syntax, comments and all.
import type * as IR from "../ir/nodes";
import { childKeys, childrenByKey, forEachChild, isLeaf, type Children } from "../ir/traverse";
import { ts } from "../typescript";
import type { Names } from "./names";

type Flags = Partial<Record<"variable" | "isExported" | "isNeverInlined" | "firstValues", unknown>>;

export function findIntact(root: IR.Node, names: Names): Set<IR.Node> {
  const intact = new Set<IR.Node>();
  // A long `count++ + 1 + ...` is lifted as `let partial = count++ + 1; partial + ...`. Only the whole is as it was written.
  let temporaries = 0;
  const visit = (node: IR.Node): boolean => {
    const [{ twin }, before] = [node, temporaries];
    if (!twin) {
      if (!isLeaf(node)) forEachChild(node, visit);
      return false;
    }
    let isIntact = hasSameFlags(node as Flags, twin as Flags);
    if (node.kind === "Identifier")
      isIntact &&= names.of(node.variable) === node.variable.name && !isRepeatedByVar(node);
    else
      childKeys(node).forEach(
        (key) => (isIntact = visitChild(childrenByKey(node)[key], childrenByKey(twin)[key]) && isIntact),
      );
    if (node.kind === "Identifier" && node.variable.isIntroduced) temporaries++;
    if (node.kind === "Inlined") temporaries = before;
    if (isIntact && temporaries === before) intact.add(node);
    return isIntact;
  };
  const visitChild = (child: Children[string], old: Children[string]): boolean => {
    if (!child) return !old;
    if (!Array.isArray(child)) return visit(child) && child.twin === old;
    let isIntact = Array.isArray(old) && old.length === child.length;
    child.forEach((item, index) => (isIntact = visit(item) && isIntact && item.twin === (old as IR.Node[])[index]));
    return isIntact;
  };
  visit(root);
  return intact;
}

/** The `var e` in `catch (e) { var e; }` was lifted as a use of the parameter. As written it would declare an `e` again. */
function isRepeatedByVar({ variable, origin }: IR.Identifier): boolean {
  const parent = variable.kind === "let" ? origin?.parent : undefined;
  if (!parent || parent === variable.declaration) return false;
  return (ts.isVariableDeclaration(parent) || ts.isBindingElement(parent)) && parent.name === origin;
}

function hasSameFlags(node: Flags, twin: Flags): boolean {
  return (
    node.variable === twin.variable &&
    node.isExported === twin.isExported &&
    node.isNeverInlined === twin.isNeverInlined &&
    node.firstValues === twin.firstValues
  );
}
