// A module's scratch object, which each function fills before it reads, becomes variables of those functions.
//
//   const temp = { x: 0 };
//   function f(a) { temp.x = a * 2; return temp.x + 1; }      function f(a) { return a * 2 + 1; }

import type { Use } from "../analysis/escape";
import { Facts } from "../analysis/facts";
import { flowForward } from "../analysis/flow";
import type { HiddenObject } from "../analysis/module-objects";
import type { Promises, Surroundings } from "../analysis/surroundings";
import { UnseenCode, type BodyOf } from "../analysis/unseen-code";
import { reference } from "../ir/build";
import type * as IR from "../ir/nodes";
import { find, pathTo, replaceChild, treeOf, walk, type Tree } from "../ir/traverse";
import { temporary, type Variable } from "../ir/variables";
import { cached } from "../memo";
import { Declarations } from "./declarations";
import { fieldName } from "./scalars";

/** Whether an operation may run code that uses the object too. */
type MayUse = (node: IR.Node, facts: Facts) => boolean;

/** Returns the functions that were changed. */
export function localiseScratch(
  root: IR.Node,
  objects: Map<Variable, HiddenObject>,
  surroundings: Surroundings,
  bodyOf: BodyOf,
  mayChange: (user: IR.FunctionNode, scratch: Variable) => boolean,
): IR.FunctionNode[] {
  const unseen = new UnseenCode(surroundings, bodyOf);
  const changed = new Set<IR.FunctionNode>();
  const plainFacts = new Map<IR.Node, Facts>();
  const factsOf = (user: IR.Node): Facts => cached(plainFacts, user, () => new Facts(user, surroundings));
  // Localising one object leaves the uses of the others under the same parents.
  const tree = treeOf(root);
  for (const [scratch, { uses, isWritten }] of objects) {
    const users = isWritten ? usersOf(tree, uses) : undefined;
    const accesses = new Map(uses.flatMap((use) => ("member" in use ? [[use.member, use.key] as const] : [])));
    // What the optimiser is given as a callee is the function as it was written.
    const mayUse: MayUse = (node, facts) =>
      unseen.mayRunIn(
        node,
        facts,
        (body) =>
          !!find(body, (inner) => inner.kind === "Identifier" && inner.variable === scratch, true) ||
          [...(users ?? [])].some(({ origin }) => origin === body.origin),
      );
    if (!users || ![...users].every((user) => mayChange(user, scratch))) continue;
    if (![...users].every((user) => writesFirst(factsOf(user), accesses, mayUse))) continue;
    for (const user of users) {
      localise(user, scratch, accesses);
      changed.add(user);
    }
    // A survey covers the functions inside its own, too.
    plainFacts.clear();
  }
  return [...changed];
}

/** The functions with the uses, if each use is a plain read or write in the body of one. */
function usersOf(tree: Tree, uses: Use[]): Set<IR.FunctionNode> | undefined {
  const users = new Set<IR.FunctionNode>();
  for (const use of uses) {
    if ((use.kind !== "read" && use.kind !== "write") || use.node.kind !== "Identifier" || use.node.isEarly)
      return undefined;
    if (use.kind === "write" && !["Assign", "Update"].includes(tree.parentOf(use.member).kind)) return undefined;
    const path = pathTo(use.node, tree);
    const depth = path.findLastIndex(({ kind }) => kind === "Function");
    const user = path[depth] as IR.FunctionNode | undefined;
    if (!user || user.form === "field" || user.dynamicScope || !user.body.includes(path[depth + 1] as IR.Statement))
      return undefined;
    users.add(user);
  }
  return users;
}

/** Whether each read follows a write with no other code in between, which might use the object for itself. */
function writesFirst({ root, surroundings, survey }: Facts, accesses: Map<IR.Member, string>, mayUse: MayUse): boolean {
  const isOwnAccess = (node: IR.Node): boolean => accesses.has(node as IR.Member);
  // With the fields as variables, what is left of the effects is all that can run other code.
  const promises: Promises = {
    ...surroundings.promises,
    dataAccess: (node) =>
      isOwnAccess(node) ? { field: "scratch", isPresent: true } : surroundings.promises.dataAccess(node),
  };
  const known = new Facts(root, { ...surroundings, promises }, survey);
  let isProved = !survey.hasDisposal;
  flowForward<string, true>(known, {
    step(node, parent, written) {
      if (!isProved) return;
      const key = accesses.get(node as IR.Member);
      const isOnlyWritten = parent.kind === "Assign" && parent.operator === "=" && parent.target === node;
      if (key !== undefined && !isOnlyWritten && !written.has(key)) isProved = false;
      if (written.size > 0 && mayUse(node, known)) written.clear();
      const target =
        node.kind === "Assign" && node.operator === "=" ? accesses.get(node.target as IR.Member) : undefined;
      if (target !== undefined) written.set(target, true);
    },
    forget: (node, written) => find(node, (inner) => mayUse(inner, known)) && written.clear(),
  });
  return isProved;
}

function localise(user: IR.Node, scratch: Variable, accesses: Map<IR.Member, string>): void {
  const tree = treeOf(user);
  const byKey = new Map<string, IR.Member[]>();
  walk(user, (node) => {
    const key = accesses.get(node as IR.Member);
    if (key !== undefined) cached(byKey, key, () => []).push(node as IR.Member);
    return node === user || node.kind !== "Function";
  });
  const declarations = new Declarations(tree);
  for (const [key, members] of byKey) {
    const variable = temporary(fieldName(scratch, key), { isMutable: true, isAlwaysAssigned: true });
    declarations.add(variable, members);
    for (const access of members) replaceChild(tree.parentOf(access), access, reference(variable, access.origin));
  }
  declarations.insert();
}
