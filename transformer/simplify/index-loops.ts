// Writes `for (const item of list)` as a counting loop where the user has promised that list is a real array.
import type { Promises } from "../analysis/surroundings";
import { binary, bind, declare, increment, literal, reference } from "../ir/build";
import { adoptLoopVariables } from "../ir/copy";
import type * as IR from "../ir/nodes";
import { mayStop } from "../ir/timing";
import { declaredBy, staticKey } from "../ir/traverse";
import { temporary } from "../ir/variables";
import type { Settings } from "../options";
import { rewriteStatements, type Pass } from "./pass";

export const indexLoops: Pass = (facts, settings) =>
  rewriteStatements(facts, (loop) => {
    if (loop.kind !== "ForEach") return undefined;
    const view = countedView(loop, facts.surroundings.promises, settings);
    if (!view) return undefined;
    const { source, method } = view;
    const { keyword = "const", target, body, label } = loop;

    adoptLoopVariables(loop);
    const statements: IR.Statement[] = [];
    const list = bind(statements, "list", source);
    const index = temporary("index", { isMutable: true });
    const read = (key: IR.Expression): IR.Member => ({
      kind: "Member",
      object: reference(list, source.origin),
      key,
      isDecided: true,
      isOnArray: true,
    });
    const entry: IR.ArrayLiteral = { kind: "Array", elements: [reference(index), read(reference(index))] };
    const item = method === "keys" ? reference(index) : method === "entries" ? entry : read(reference(index));
    // Like the iterator, it looks at the length on each turn.
    const counting: IR.Loop = {
      kind: "Loop",
      label,
      init: [declare(index, literal(0))],
      test: binary(reference(index), "<", read(literal("length"))),
      update: increment(index),
      body: [{ kind: "Declare", keyword, target, value: item }, ...withoutClashes(body, loop)],
      unroll: loop.unroll,
      origin: loop.origin,
    };
    return [...statements, counting];
  });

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
  if (!isWanted || loop.form !== "of" || loop.readsOwnVariable) return undefined;
  if (loop.keyword !== "const" && loop.keyword !== "let") return undefined;
  if (declaredBy(loop).some(({ isFixed, isPinned }) => isFixed || isPinned)) return undefined;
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
