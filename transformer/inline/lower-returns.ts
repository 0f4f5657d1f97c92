// Turns a body's returns into assignments to one result, with a labelled break only where nesting cannot avoid one.
import { breakOut, declare, inlined, literal, reference, store } from "../ir/build";
import type * as IR from "../ir/nodes";
import { declaredBy, exits, find } from "../ir/traverse";
import { temporary } from "../ir/variables";
import { rewriteStatements } from "../simplify/pass";

/** More early returns than this read better as breaks than as nested `else`s. */
const DEEPEST_ELSE = 8;

function isReturn({ kind }: IR.Node): boolean {
  return kind === "Return";
}

function hasReturn(node: IR.Node): boolean {
  return !!find(node, isReturn);
}

export function lowerReturns(body: IR.Statement[], name: string): IR.Inlined {
  // Falling off the end gives undefined, even after a return that a `finally` cancelled.
  if (!exits(body) && !endsInExitingTry(body)) body.push({ kind: "Return" });
  const last = body[body.length - 1];
  const leading = body.slice(0, -1);
  if (!leading.some(hasReturn)) {
    if (last.kind === "Return") return inlined(leading, last.value ?? literal(undefined));
    if (!hasReturn(last)) return inlined(body, literal(undefined));
  }

  const result = temporary("result", { isMutable: true, isAlwaysAssigned: true, isResult: true, isNameless: true });
  const label: IR.Label = { names: [name], isIntroduced: true };
  const assignResult = ({ value, origin }: IR.Return): IR.Statement => ({
    ...store(result, value ?? literal(undefined)),
    origin,
  });

  /** Rewrites the returns after which nothing else would run anyway. */
  const inTail = (list: IR.Statement[], depth: number): void => {
    const index = list.findIndex(hasReturn);
    const statement = list[index];
    if (statement?.kind === "If" && index < list.length - 1 && depth < DEEPEST_ELSE && canNest(list.slice(index + 1))) {
      const open = exits(statement.then)
        ? statement.otherwise
        : exits(statement.otherwise)
          ? statement.then
          : undefined;
      if (open && canNest(open)) for (const rest of list.splice(index + 1)) open.push(rest);
    }
    const final = list.at(-1);
    if (final?.kind === "Return") list[list.length - 1] = assignResult(final);
    else if (final?.kind === "If") [final.then, final.otherwise].forEach((branch) => inTail(branch, depth + 1));
  };
  inTail(body, 0);

  const block: IR.Block = { kind: "Block", label, body };
  const hasBreaks = rewriteStatements(block, (statement) =>
    statement.kind === "Return" ? [assignResult(statement), breakOut(label)] : undefined,
  );
  return inlined([declare(result), ...(hasBreaks ? [block] : block.body)], reference(result));
}

function endsInExitingTry(body: IR.Statement[]): boolean {
  const last = body.at(-1);
  return last?.kind === "Try" && exits(last.body) && (!last.handler || exits(last.handler.body));
}

/** An earlier closure may mention these variables, and `using` acts at the end of its block. */
function canNest(statements: IR.Statement[]): boolean {
  return statements
    .flatMap(declaredBy)
    .every((variable) => !variable.isCaptured && !variable.isFixed && !variable.isPinned);
}
