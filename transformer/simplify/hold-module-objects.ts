// An interpreter fetches a module's variable into a register at each use, and a local is in one already. Pasted methods
// name their receiver many times, so under a plan with no JIT a module's object gets a local name.
//
//   _ray.x = a.x - b.x; _ray.y = ...       const ray = _ray; ray.x = a.x - b.x; ray.y = ...
import type { Facts } from "../analysis/facts";
import { MOST_REGISTERS, registersOf } from "../analysis/registers";
import { OBJECTS } from "../analysis/types";
import { declare, reference } from "../ir/build";
import type * as IR from "../ir/nodes";
import { timingOf } from "../ir/timing";
import { isLookUp, isStatementList, keyOfChild, pathTo } from "../ir/traverse";
import { temporary } from "../ir/variables";
import { cached } from "../memo";
import { rewriteStatements, type Pass } from "./pass";

const FEWEST_USES = 4;

export const holdModuleObjects: Pass = (facts, { optimize, planned }) => {
  if (optimize !== "speed" || !planned || planned.jit || facts.root.kind !== "Function") return false;
  const ahead = new Map<IR.Node, IR.Statement[]>();
  let room = MOST_REGISTERS - registersOf(facts.root);
  for (const [variable, { reads }] of facts.survey.usages) {
    // A hidden object may yet become variables.
    if (!variable.module || reads.length < FEWEST_USES || facts.surroundings.moduleObject(variable)) continue;
    let uses = reads
      .filter(({ node, parent, isNested }) => !isNested && isLookUp(parent) && parent.object === node)
      .map(({ node }) => node)
      .filter((node) => facts.isStable(node) && !(facts.types.of(node) & ~OBJECTS));
    while (uses.length >= FEWEST_USES && room > 0) {
      const [first] = uses;
      const statement = statementThatReads(first, facts);
      const served = statement ? usesFrom(statement, uses, facts) : new Set([first]);
      uses = uses.filter((use) => !served.has(use));
      if (!statement || served.size < FEWEST_USES) continue;
      const held = temporary(/^_*([a-z]\w*)/i.exec(variable.name)?.[1] ?? "held");
      cached(ahead, statement, () => []).push(declare(held, reference(variable, first.origin)));
      for (const use of served) Object.assign(use, { variable: held, twin: undefined });
      room--;
    }
  }
  return ahead.size > 0 && rewriteStatements(facts, (statement) => ahead.get(statement)?.concat(statement));
};

/** Only one that is sure to: in an import cycle the object may not exist yet, and `ready && _ray.x` must not throw. */
function statementThatReads(node: IR.Node, facts: Facts): IR.Statement | undefined {
  for (let parent; node !== facts.root; node = parent) {
    parent = facts.parentOf(node);
    const key = keyOfChild(parent, node);
    if (isStatementList(parent, key)) return node as IR.Statement;
    if (timingOf(parent, key) !== "once") return undefined;
  }
  return undefined;
}

/** Those in `statement` and in the rest of its list. None of `uses` comes earlier. */
function usesFrom(statement: IR.Statement, uses: IR.Identifier[], facts: Facts): Set<IR.Identifier> {
  const depth = pathTo(statement, facts).length - 1;
  const owner = facts.parentOf(statement);
  const key = keyOfChild(owner, statement);
  const isInList = (path: IR.Node[]): boolean => path[depth - 1] === owner && keyOfChild(owner, path[depth]) === key;
  const end = uses.findIndex((use) => !isInList(pathTo(use, facts)));
  return new Set(end < 0 ? uses : uses.slice(0, end));
}
