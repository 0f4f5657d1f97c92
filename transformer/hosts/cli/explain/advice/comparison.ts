// Finds what became of each of a file's rows in another build of it.
import { CODES } from "../../../../session";
import { isCall, spell, type CallRow, type ObjectRow, type Row, type Rows } from "../rows";

/** `a.add(b).add(c)` has two calls of one name at one place. */
function byKey(calls: CallRow[]): Map<string, CallRow> {
  const keyed = new Map<string, CallRow>();
  for (const call of calls) {
    let key = `${spell(call)} ${call.callee}`;
    while (keyed.has(key)) key += "+";
    keyed.set(key, call);
  }
  return keyed;
}

function keyOfObject(object: ObjectRow): string {
  return `${spell(object)} ${object.kind} ${object.from && spell(object.from)}`;
}

/** For each kept call and each object of `before`, the row that it still has `after`, or undefined if it is gone. */
export function whatIsLeft(before: Rows, after: Rows): Map<Row, Row | undefined> {
  const left = new Map<Row, Row | undefined>();
  const calls = byKey(after.calls);
  for (const [key, call] of byKey(before.calls)) {
    // A `new` with no row is made late.
    const now = calls.get(key) ?? call;
    if (call.outcome === "kept") left.set(call, now.outcome === "kept" ? now : undefined);
  }
  const objects = new Map(after.objects.map((object) => [keyOfObject(object), object]));
  // An object whose function was pasted into its callers, and dropped, has only moved.
  const known = new Set(before.objects.map(keyOfObject));
  const moved = new Map(
    after.objects.flatMap((object) =>
      object.from && !known.has(keyOfObject(object)) ? [[spell(object.from), object] as const] : [],
    ),
  );
  for (const object of before.objects)
    left.set(object, objects.get(keyOfObject(object)) ?? moved.get(spell(object.from ?? object)));
  return left;
}

/** A `new` that was weighed has a row among the calls too, and counts as an object. */
export function countsAsCall(row: Row, objects: ObjectRow[]): boolean {
  const isMade = ({ line, column, what, from }: ObjectRow): boolean =>
    line === row.line && column === row.column && !from && isCall(row) && what === `an instance of '${row.callee}'`;
  return isCall(row) && row.code !== CODES.objectIsNeeded && !objects.some(isMade);
}
