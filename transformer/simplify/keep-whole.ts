// Some expressions must not be cut into statements. An expansion in one becomes a function that is called at once:
//
//   Gesture.Pan().minDistance(widest(widths)).onUpdate(move)      the worklets plugin follows the chain to `move`
//   if (__DEV__ && total(sizes) > 100) require("./tools")         the bundler sees that the test guards the `require`
//
// That gains nothing, so an expansion that no marker asked for loses its wager.
import { effectsOf } from "../analysis/effects";
import type { Facts } from "../analysis/facts";
import { call, resultOf } from "../ir/build";
import type * as IR from "../ir/nodes";
import { declaredBy, find, walk } from "../ir/traverse";
import type { Variable } from "../ir/variables";
import { testsBuildFlag } from "../later-tools/build-flags";

/** Whether lifting statements out of this child would cut `node`. */
export function staysWhole(node: IR.Node, key: string): boolean {
  if (node.kind === "Call") return key === "args" && !!node.keepsShape;
  if (node.kind === "Logical") return key === "right" && testsBuildFlag(node);
  return node.kind === "Conditional" && key !== "test" && testsBuildFlag(node.test);
}

/** Undefined if the expansion needs the very function that it stands in. */
export function calledAtOnce(
  node: IR.Inlined,
  facts: Facts,
  flatten: (list: IR.Statement[]) => IR.Statement[],
): IR.Call | undefined {
  const needsItsPlace = (inner: IR.Node): boolean =>
    ["Suspend", "Return", "Meta"].includes(inner.kind) ||
    (inner.kind === "ForEach" && inner.form === "await of") ||
    ("keyword" in inner && inner.keyword === "var");
  if (find(node, needsItsPlace) || effectsOf(node, facts).jumps) return undefined;

  const body = flatten([...node.body.slice(0, -1), { kind: "Return", value: resultOf(node).value }]);
  const isStrict = facts.root.kind !== "Function" || facts.root.isStrict;
  const arrow: IR.FunctionNode = { kind: "Function", form: "arrow", parameters: [], body, isStrict };
  const own = new Set<Variable>();
  walk(arrow, (inner) => declaredBy(inner).forEach((variable) => own.add(variable)));
  walk(arrow, (inner) => {
    if (inner.kind === "Identifier" && !own.has(inner.variable)) inner.variable.isCaptured = true;
  });
  return { ...call(arrow, []), isDecided: true, standsFor: node.wager };
}
