// The objects, arrays, closures and iterators that a file's optimised functions still make.
import type TS from "typescript";
import { ThrowingPaths } from "../../analysis/throwing-paths";
import type * as IR from "../../ir/nodes";
import { isAutomatic } from "../../program/plan/planned";
import { CODES, placeOf } from "../../reasons";
import { ts } from "../../typescript";
import type { FinishedCode } from "../finished";
import type { Fix } from "../fixes";
import { locate, type Location } from "../location";
import { nameOfCallee, nameOfFunction } from "../names";
import { whyUnknown } from "../unknown-callees";
import { creationAt, type Creation } from "./creations";
import { Escapes } from "./escapes";
import { routeTo, routeToWritten, spotsIn } from "./spots";

/** Its location is in the function that makes it: where it is written, or the call that brought it there. */
export interface ReportedObject extends Location, Creation {
  function: string;
  /** Where it is written, if it came with an inlined call. */
  from?: Location;
  /** The use that needs it. */
  escape?: Location;
  reason: string;
  code: number;
  help?: string;
  fix?: Fix;
}

/** In source order. What is made only on the way to a throw is left out. */
export function objectsIn(code: FinishedCode, file: TS.SourceFile): ReportedObject[] {
  const { functions, optimised } = code.of(file);
  const locationOf = (node: TS.Node): Location => locate(placeOf(node), code.project.directory);
  // An unrolled loop has many copies of one object.
  const rows = new Map<string, ReportedObject>();
  for (const [home, unit] of functions) {
    const isSimplified = !!optimised?.simplified.has(unit);
    if (!isSimplified && !isAutomatic(code.project, home)) continue;
    const spots = spotsIn(unit, home, new ThrowingPaths(unit));
    let escapes: Escapes | undefined;
    for (const spot of spots) {
      const creation = !spot.isThrowing && (creationAt(spot.node, spot.parent) ?? madeByBuiltIn(code, spot.node));
      if (!creation) continue;
      escapes ??= new Escapes(code, unit, spots, isSimplified);
      const { name, text, help, fix, at } = escapes.explain(spot.node, creation);
      const { writtenAs } = spot.node;
      const route = writtenAs ? routeToWritten(code, spot, home) : routeTo(code, spot);
      const use = at && escapes.placeOf(at);
      const row: ReportedObject = {
        ...locationOf(route[0]),
        ...creation,
        function: nameOfFunction(home),
        ...(route.length > 1 && { from: locationOf(route.at(-1) as TS.Node) }),
        ...(use && { escape: locationOf(use) }),
        reason: writtenAs ? `it is made only where it is needed: ${text}` : text,
        code: CODES[name],
        ...(help && { help }),
        ...(fix && { fix }),
      };
      // The code has one `new` for each place that may be the first to need a late object, and runs at most one.
      const key = JSON.stringify(writtenAs ? [locationOf(route[0]), row.from] : row);
      if (!rows.has(key)) rows.set(key, row);
    }
  }
  return [...rows.values()].sort((first, second) => first.line - second.line || first.column - second.column);
}

const MAKERS = new Set([
  ..."create fromEntries parse structuredClone bind from of keys values entries match exec split".split(" "),
  ..."map filter flat flatMap slice splice subarray concat with toSorted toReversed toSpliced".split(" "),
]);

/** The commonest built-ins that return something new. `@noAllocation` goes by the opposite list, of those that do not. */
function madeByBuiltIn(code: FinishedCode, { kind, origin }: IR.Node): Creation | undefined {
  if (kind !== "Call" || !code.isWritten(origin) || !ts.isCallExpression(origin)) return undefined;
  const name = nameOfCallee(origin);
  if (!MAKERS.has(name) || whyUnknown(code.project, origin)) return undefined;
  const { checker } = code.project;
  const type = checker.getTypeAtLocation(origin).getNonNullableType();
  if (type.flags & ts.TypeFlags.StringLike) return undefined;
  return {
    kind: checker.isArrayLikeType(type) && !(type.flags & ts.TypeFlags.Any) ? "array" : "object",
    what: `the result of '${name}'`,
  };
}
