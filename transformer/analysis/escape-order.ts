// Which mentions of a record can come after it has been made for an escape. Only those have to ask whether it exists.
//
//   const hit = cast(ray);
//   sum += hit.t;                 never after the escape, so it reads a variable
//   if (rare) keep(hit);          nothing follows, so the object need not be remembered
import type * as IR from "../ir/nodes";
import { pathTo } from "../ir/traverse";
import type { Point } from "./control-flow";
import type { Facts } from "./facts";
import type { Mention, ObjectGroup } from "./object-groups";

export interface EscapeOrder {
  /** The escapes after which the same object may be looked at again. */
  followed: Set<Mention>;
  /** The mentions that may find the object made. */
  following: Set<Mention>;
}

export function orderEscapes(escapes: Mention[], group: ObjectGroup, facts: Facts): EscapeOrder {
  const order: EscapeOrder = { followed: new Set(), following: new Set() };
  if (escapes.length === 0) return order;
  const mentions = group.mentions.filter(({ use }) => use.kind !== "presence");
  const byPoint = new Map<Point, Mention>(escapes.map((escape) => [escape.reference, escape]));
  const latest =
    runsWhereItStands(mentions, escapes, facts) &&
    facts.graph.latestBefore(
      mentions.map(({ reference }) => reference),
      [...byPoint.keys(), ...freshStartsOf(group)],
    );
  if (!latest) return { followed: new Set(escapes), following: new Set(mentions) };
  for (const mention of mentions) {
    for (const escape of (latest.get(mention.reference) as Point[]).flatMap((point) => byPoint.get(point) ?? [])) {
      order.followed.add(escape);
      order.following.add(mention);
    }
  }
  return order;
}

/** A closure may run at any time. In `p.x = keep(p)` and `const { a = keep(p), b } = p` the first p acts after the second. */
function runsWhereItStands(mentions: Mention[], escapes: Mention[], facts: Facts): boolean {
  const around = new Set<IR.Node>(escapes.flatMap(({ reference }) => pathTo(reference.node, facts).slice(0, -1)));
  return !mentions.some(
    ({ reference, use }) =>
      reference.isNested ||
      (use.kind === "write" && around.has(facts.parentOf(use.member))) ||
      (use.kind === "pattern" && around.has(use.pattern)),
  );
}

/** The points after which no variable of the group holds an object from before. */
function freshStartsOf({ holders, mentions, start }: ObjectGroup): Point[] {
  const { usage } = [...holders.values()].find((holder) => holder.usage.declaredAt === start) as Mention["holder"];
  // After `old = p; keep(p); p = next()`, old is still what was kept.
  const isCopied = mentions.some(({ use }) => use.kind === "copy");
  return isCopied ? [usage.declared] : [usage.declared, ...usage.writes];
}
