// The callback of an array method is a loop's body, so what `Math` makes of its caller's constants is computed once.
//
//   const angle = Math.atan2(dy, dx);                  const angle = Math.atan2(dy, dx);
//   points.map((p) => p.x * Math.cos(angle));          const cosValue = Math.cos(angle);
//                                                      points.map((p) => p.x * cosValue);
import { methodOf } from "../analysis/array-methods";
import { costlyMathOf } from "../analysis/builtins";
import type { Facts } from "../analysis/facts";
import { TYPE } from "../analysis/types";
import { declare, reference } from "../ir/build";
import type * as IR from "../ir/nodes";
import { isStatementList, keyOfChild, pathTo, replaceChild } from "../ir/traverse";
import { temporary, type Variable } from "../ir/variables";
import { cached } from "../memo";
import { rewriteStatements, type Pass } from "./pass";

export const hoistFromCallbacks: Pass = (facts, { optimize }) => {
  if (optimize !== "speed" || facts.root.kind !== "Function") return false;
  const after = new Map<IR.Node, IR.Statement[]>();
  const replacements: [parent: IR.Node, call: IR.Node, saved: Variable][] = [];
  for (const [variable, { declaration, reads, writes, isCaptured }] of facts.survey.usages) {
    if (!isCaptured || writes.length > 0 || declaration?.kind !== "Declare" || !facts.local(variable)) continue;
    const saved = new Map<string, Variable>();
    for (const { node, parent: call, isNested } of reads) {
      const name = isNested && call.kind === "Call" && call.args.length === 1 && costlyMathOf(call);
      if (!name || !facts.isStable(call.callee) || facts.types.of(node) !== TYPE.number) continue;
      if (!isInCallbackBeside(declaration, call, facts)) continue;
      const hoist = (): Variable => {
        const value = temporary(`${name}Value`, { isCaptured: true });
        cached(after, declaration, () => [declaration]).push(declare(value, call));
        return value;
      };
      replacements.push([facts.parentOf(call), call, cached(saved, name, hoist)]);
    }
  }
  for (const [parent, call, saved] of replacements) replaceChild(parent, call, reference(saved, call.origin));
  return after.size > 0 && rewriteStatements(facts, (statement) => after.get(statement));
};

/** Under a condition of its own the callback might seldom run, and then the call would be made in vain. */
function isInCallbackBeside(declaration: IR.Declare, call: IR.Node, facts: Facts): boolean {
  const owner = facts.parentOf(declaration);
  const list = keyOfChild(owner, declaration);
  const path = pathTo(call, facts);
  const [statement, ...inner] = path.slice(path.indexOf(owner) + 1);
  const [callback, another] = inner.filter((node) => node.kind === "Function");
  if (!isStatementList(owner, list) || keyOfChild(owner, statement) !== list || !callback || another) return false;
  if (callback.rule || callback.dynamicScope || !["Declare", "Expression", "Return"].includes(statement.kind))
    return false;
  const user = facts.parentOf(callback);
  const name = user.kind === "Declare" && user.target.kind === "Identifier" ? user.target.variable : undefined;
  const users = name ? (facts.local(name)?.reads.map(({ parent }) => parent) ?? []) : [user];
  return users.some((each) => methodOf(each));
}
