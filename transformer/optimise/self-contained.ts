// A function that uses nothing outside itself must stay so, since people send such a one as text to a page or a worker.
import type TS from "typescript";
import { summaryOf } from "../inline/summary";
import type { Module } from "../ir/variables";
import { ts } from "../typescript";

/** Whether the function, as it is written in `module`, names only globals and itself. */
export function isSelfContained(syntax: TS.Node | undefined, module: Module): boolean {
  const lifted = syntax && module.functions.get(syntax);
  return (
    !!lifted &&
    summaryOf(lifted).free.every(
      ({ node: { variable } }) => variable.kind === "global" || variable.initializer === lifted,
    )
  );
}

/** Whether one such function holds both the call and the function that it calls. Of another file's we cannot tell. */
export function staysWithinOneFunction(
  call: TS.Node | undefined,
  called: TS.Node | undefined,
  module: Module,
): boolean {
  if (!call || !called || call.getSourceFile() !== called.getSourceFile()) return false;
  const holdsBoth = (outer: TS.Node): boolean =>
    ts.isFunctionLike(outer) &&
    outer.pos <= call.pos &&
    call.end <= outer.end &&
    (outer.getSourceFile() === module.file ? isSelfContained(outer, module) : outer !== called);
  return !!ts.findAncestor(called, holdsBoth);
}
