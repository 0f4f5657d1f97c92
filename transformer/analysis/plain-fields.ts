// The facts of a function, with what the whole program shows of the fields that no promise of types covers.
import type * as IR from "../ir/nodes";
import type { Variable } from "../ir/variables";
import { cached } from "../memo";
import { Facts } from "./facts";
import type { DataAccess } from "./surroundings";
import { TYPE } from "./types";

/** They tell what code may change, and not what it may read, so nothing may move by them but a read. */
export function withPlainFields(facts: Facts): Facts {
  const { root, surroundings, survey } = facts;
  const fields = surroundings.promises.plainFields?.();
  if (!fields) return facts;
  const valueOf = (variable: Variable): IR.Expression | undefined => {
    const { declaration, writes } = facts.local(variable) ?? {};
    const isNamed = declaration?.kind === "Declare" && declaration.target.kind === "Identifier";
    return isNamed && writes?.length === 0 ? declaration.value : undefined;
  };
  const known = new Map<IR.Member, DataAccess | false>();
  const dataAccess = (node: IR.Member): DataAccess | undefined =>
    surroundings.promises.dataAccess(node) ??
    (cached(known, node, () => fields(node, facts.types.of(node.key) === TYPE.number, valueOf) ?? false) || undefined);
  return new Facts(
    root,
    { ...surroundings, promises: { ...surroundings.promises, dataAccess, convertsQuietly: true } },
    survey,
  );
}
