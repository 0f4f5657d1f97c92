// Writes `for (const item of list)` as a counting loop where the user has promised that list is a real array.
import { binary, bind, declare, literal, reference } from "../ir/build";
import type * as IR from "../ir/nodes";
import { declaredBy } from "../ir/traverse";
import { temporary } from "../ir/variables";
import { rewriteStatements, type Pass } from "./pass";

export const indexLoops: Pass = (facts, { optimize }) =>
  optimize === "speed" &&
  rewriteStatements(facts, (loop) => {
    if (loop.kind !== "ForEach" || loop.form !== "of" || loop.readsOwnVariable) return undefined;
    const { keyword, target, source, body, label } = loop;
    if ((keyword !== "const" && keyword !== "let") || !facts.surroundings.promises.isArray(source)) return undefined;
    if (declaredBy(loop).some(({ isFixed, isPinned }) => isFixed || isPinned)) return undefined;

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
    // Like the iterator, it looks at the length on each turn.
    const counting: IR.Loop = {
      kind: "Loop",
      label,
      init: [declare(index, literal(0))],
      test: binary(reference(index), "<", read(literal("length"))),
      update: { kind: "Update", operator: "++", isPrefix: false, target: reference(index) },
      body: [{ kind: "Declare", keyword, target, value: read(reference(index)) }, ...withoutClashes(body, loop)],
      origin: loop.origin,
    };
    return [...statements, counting];
  });

function withoutClashes(body: IR.Statement[], loop: IR.ForEach): IR.Statement[] {
  const names = declaredBy(loop).map(({ name }) => name);
  return body.flatMap(declaredBy).some(({ name }) => names.includes(name)) ? [{ kind: "Block", body }] : body;
}
