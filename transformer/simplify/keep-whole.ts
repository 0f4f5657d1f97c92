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
import { find, freeVariablesOf } from "../ir/traverse";
import { testsBuildFlag } from "../later-tools/build-flags";
import { cached } from "../memo";

/** Whether lifting statements out of this child would cut `node`. */
export function staysWhole(node: IR.Node, key: string, facts: Facts): boolean {
  if (node.kind === "Call") return key === "args" && !!node.keepsShape;
  if (node.kind === "Logical") return key === "right" && holdsBuildFlag(node, facts);
  return node.kind === "Conditional" && key !== "test" && holdsBuildFlag(node.test, facts);
}

/** Each link of `a && b && c` is asked about, and its answer follows from that of the link before it. */
const answers = new WeakMap<Facts, Map<IR.Node, boolean>>();

function holdsBuildFlag(test: IR.Node, facts: Facts): boolean {
  if (test.kind !== "Logical") return testsBuildFlag(test);
  const known = cached(answers, facts, () => new Map<IR.Node, boolean>());
  return cached(known, test, () => holdsBuildFlag(test.left, facts) || holdsBuildFlag(test.right, facts));
}

/** Undefined if the expansion needs the very function that it stands in. */
export function wrapInArrow(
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
  for (const variable of freeVariablesOf(arrow)) variable.isCaptured = true;
  return { ...call(arrow, []), isDecided: true, standsFor: node.wager };
}
