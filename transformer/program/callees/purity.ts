// How far the promise of `@effects(readnone)` is taken.
import { builtinName } from "../../analysis/builtins";
import type * as IR from "../../ir/nodes";
import { rootObjectOf, walk } from "../../ir/traverse";
import type { WithResolver } from "./resolve";

export interface Purity {
  /** It looks inside a value it was given. `length(v)` is pure, yet changes when v does, so its calls are left alone. */
  readsObjects: boolean;
  /** It neither throws nor loops, as far as its text shows. */
  isTotal: boolean;
}

const known = new WeakMap<IR.FunctionNode, Purity>();

export function purityOf(body: IR.FunctionNode | undefined, project: WithResolver): Purity {
  if (!body) return { readsObjects: false, isTotal: false };
  const earlier = known.get(body);
  if (earlier) return earlier;
  // What a recursive call finds.
  known.set(body, { readsObjects: false, isTotal: false });

  const purity = { readsObjects: false, isTotal: true };
  const isNumber = (node: IR.Node): boolean => typeof project.resolver.evaluate(node)?.value === "number";
  walk(body, (node) => {
    if (node.kind === "Throw" || node.kind === "Loop") purity.isTotal = false;
    // 1n / 0n throws.
    if (node.kind === "Binary" && ["/", "%", "**"].includes(node.operator))
      purity.isTotal &&= isNumber(node.left) || isNumber(node.right);
    if (["Spread", "ForEach", "ArrayPattern", "ObjectPattern"].includes(node.kind)) purity.readsObjects = true;
    if (node.kind === "Member" && !isOuter(node.object)) purity.readsObjects = true;
    if (node.kind !== "Call" || builtinName(node.callee)?.startsWith("Math.")) return;
    const inner = project.resolver.calleeOf(node.callee, false)?.body;
    const { readsObjects, isTotal } = purityOf(inner, project);
    purity.readsObjects ||= readsObjects;
    purity.isTotal &&= isTotal || (!inner && node.callee.kind === "Member" && !builtinName(node.callee));
  });
  known.set(body, purity);
  return purity;
}

function isOuter(node: IR.Expression): boolean {
  const root = rootObjectOf(node);
  return (
    root.kind === "Identifier" &&
    (!!root.variable.module || root.variable.kind === "global" || root.variable.kind === "import")
  );
}
