// Writes `for (const item of list)` as a counting loop where the user has promised that list is a real array.
import type { Promises } from "../analysis/surroundings";
import { binary, bind, declare, element, increment, literal, reference } from "../ir/build";
import { adoptLoopVariables } from "../ir/copy";
import type * as IR from "../ir/nodes";
import { mayStop } from "../ir/timing";
import { declaredBy, staticKey } from "../ir/traverse";
import { temporary, type Variable } from "../ir/variables";
import type { Settings } from "../options";
import { rewriteStatements, type Pass } from "./pass";

export const indexLoops: Pass = (facts, settings) =>
  rewriteStatements(facts, (loop) => {
    if (loop.kind !== "ForEach") return undefined;
    const view = countedView(loop, facts.surroundings.promises, settings);
    if (!view) return undefined;
    const { source, method } = view;
    const statements: IR.Statement[] = [];
    const list = bind(statements, "list", source);
    const read = (key: IR.Expression): IR.Member => ({
      ...element(reference(list, source.origin), key),
      isOnArray: true,
    });
    const itemAt = (index: Variable): IR.Expression =>
      method === "keys"
        ? reference(index)
        : method === "entries"
          ? { kind: "Array", elements: [reference(index), read(reference(index))] }
          : read(reference(index));
    return [...statements, countingLoop(loop, { length: read(literal("length")), itemAt })];
  });

/** How a loop counts through an array, or through what stands for one. */
export interface Cursor {
  length: IR.Expression;
  itemAt(index: Variable): IR.Expression;
}

/** Like the iterator, it looks at the length on each turn. */
export function countingLoop(loop: IR.ForEach, { length, itemAt }: Cursor): IR.Loop {
  adoptLoopVariables(loop);
  const { keyword = "const", target, body, label } = loop;
  const index = temporary("index", { isMutable: true });
  return {
    kind: "Loop",
    label,
    init: [declare(index, literal(0))],
    test: binary(reference(index), "<", length),
    update: increment(index),
    body: [{ kind: "Declare", keyword, target, value: itemAt(index) }, ...withoutClashes(body, loop)],
    unroll: loop.unroll,
    origin: loop.origin,
  };
}

/** Whether the loop's variables can be declared in its body. */
export function canCount(loop: IR.ForEach): boolean {
  if (loop.form !== "of" || loop.readsOwnVariable || (loop.keyword !== "const" && loop.keyword !== "let")) return false;
  return !declaredBy(loop).some(({ isFixed, isPinned }) => isFixed || isPinned);
}

interface View {
  source: IR.Expression;
  method?: string;
}

/** What the loop walks, if it is to count through that instead. */
export function countedView(
  loop: IR.ForEach,
  promises: Promises,
  { optimize }: Pick<Settings, "optimize">,
): View | undefined {
  const isWanted = optimize === "speed" || (loop.source.kind === "Call" && loop.source.marker === "always");
  if (!isWanted || !canCount(loop)) return undefined;
  const view = viewOf(loop.source);
  return promises.isArray(view.source) ? view : undefined;
}

/** The list in `list.entries()`, `list.keys()` and `list.values()`. Anything else is its own. */
export function viewOf(source: IR.Expression): View {
  const isPlainCall = source.kind === "Call" && source.hasReceiver && source.args.length === 0 && !mayStop(source);
  if (!isPlainCall || source.callee.kind !== "Member" || source.marker === "never") return { source };
  const method = staticKey(source.callee.key) ?? "";
  return ["entries", "keys", "values"].includes(method) ? { source: source.callee.object, method } : { source };
}

function withoutClashes(body: IR.Statement[], loop: IR.ForEach): IR.Statement[] {
  const names = declaredBy(loop).map(({ name }) => name);
  return body.flatMap(declaredBy).some(({ name }) => names.includes(name)) ? [{ kind: "Block", body }] : body;
}
