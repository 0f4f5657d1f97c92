// An error for each loop marked `@unroll` that is still a loop.
import type TS from "typescript";
import type * as IR from "../ir/nodes";
import { isDeclaredInlinable } from "../ir/policy";
import { forEachChild } from "../ir/traverse";
import type { Module, Variable } from "../ir/variables";
import type { Project } from "../program/project";
import { because, placeOf, type Place, type Problem } from "../reasons";
import { asksToUnroll } from "../simplify/unroll-loops";

const OUT_OF_SIGHT = because(
  "notUnrollable",
  "the code around it has a direct 'eval', or other syntax whose variables cannot be followed",
  undefined,
  "Remove the marker.",
);

/** `expanded` are the functions of which some call was inlined. */
export function keptLoops(project: Project, { file }: Module, root: IR.Node, expanded: Set<Variable>): Problem[] {
  const copied = new Set<IR.Node | undefined>([...expanded].flatMap(({ initializer }) => initializer ?? []));
  const hasCopies = ({ policy, twin }: IR.FunctionNode): boolean =>
    (policy?.inline ?? "never") !== "never" || isDeclaredInlinable(policy) || !!policy?.specialize || copied.has(twin);
  const problems = new Map<TS.Node, Problem>();

  /** `here` is the nearest syntax of this file. In a function's general version, a count may stay unknown. */
  const visit = (node: IR.Node, here: TS.Node | undefined, isGeneral: boolean): void => {
    const anchor = "anchor" in node ? node.anchor : undefined;
    if (anchor?.getSourceFile() === file) here = anchor;
    // A loop that was inlined from elsewhere in the file is the fault of the statement that called it.
    const origin = "body" in node && node.origin?.getSourceFile() === file ? node.origin : undefined;
    if (origin && (!here || (origin.pos >= here.pos && origin.end <= here.end))) here = origin;
    if (node.kind === "Function") isGeneral ||= hasCopies(node);
    // A package's tables are out of its client's sight, and its loops are not the client's to change.
    if (asksToUnroll(node) && node.unroll.isRequired && node.origin && !project.packages.isBody(node.origin)) {
      const { name, text, wayOut, cause } = node.unroll.obstacle ?? OUT_OF_SIGHT;
      const isOwn = here === node.origin;
      const related = isOwn ? cause : node.origin;
      if (!(isGeneral && name === "unknownTurns") && here) {
        problems.set(here, {
          name,
          message: `Cannot unroll ${isOwn ? "this loop" : "a loop that is inlined here"}: ${text}. ${wayOut}`,
          place: firstLineOf(here),
          related: related && {
            place: firstLineOf(related),
            message: isOwn ? "The cause is here." : "The loop is here.",
          },
        });
      }
    }
    forEachChild(node, (child) => visit(child, here, isGeneral));
  };
  visit(root, undefined, false);
  return [...problems.values()];
}

function firstLineOf(node: TS.Node): Place {
  const place = placeOf(node);
  const end = place.file.text.slice(place.start, place.start + place.length).search(/[\r\n]/);
  return end < 0 ? place : { ...place, length: end };
}
