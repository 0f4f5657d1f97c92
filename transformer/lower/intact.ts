// Finds the file's own code that no pass changed. It is emitted from its original syntax, comments and all.
import type * as IR from "../ir/nodes";
import { childKeys, childrenByKey } from "../ir/traverse";
import type { Names } from "./names";

const COMPARED = ["variable", "isExported", "isNeverInlined"] as const;

export function findIntact(root: IR.Node, names: Names): Set<IR.Node> {
  const intact = new Set<IR.Node>();
  const visit = (node: IR.Node): boolean => {
    const twin = node.twin && childrenByKey(node.twin);
    const own = childrenByKey(node);
    let isIntact = !!twin && COMPARED.every((key) => own[key] === twin[key]);
    if (node.kind === "Identifier") isIntact &&= names.of(node.variable) === node.variable.name;
    for (const key of childKeys(node)) {
      const [child, old] = [own[key], twin?.[key]];
      if (Array.isArray(child)) {
        isIntact &&= Array.isArray(old) && old.length === child.length;
        child.forEach((item, index) => (isIntact = visit(item) && isIntact && item.twin === (old as IR.Node[])[index]));
      } else isIntact = (!child || visit(child)) && isIntact && (child ? !!old && child.twin === old : !old);
    }
    if (isIntact) intact.add(node);
    return isIntact;
  };
  visit(root);
  return intact;
}
