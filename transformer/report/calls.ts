// One row for each call of a file: the optimiser's decision, or else why it made none.
import type TS from "typescript";
import type { Decision } from "../optimise/decisions";
import { isAutomatic } from "../program/plan/planned";
import type { ReasonName } from "../reasons";
import { ts, walkSyntax } from "../typescript";
import type { FinishedCode } from "./finished";
import { isCallSyntax, nameOfCallee } from "./names";
import { whyUnknown, type Advice } from "./unknown-callees";

export interface CallRow extends Pick<Decision, "node" | "callee" | "isInlined" | "declaration"> {
  advice: Advice;
}

const INSIST = "Mark the call /* @inline always */ to inline it all the same.";

/** A reason's `wayOut` says how to end an error. These say how to get the call inlined. */
const HELP: Partial<Record<ReasonName, string>> = {
  coldPath: INSIST,
  notWorthIt: INSIST,
  larger: INSIST,
  callerTooLarge: "Split the caller, or mark the call /* @inline always */.",
  reassigned: "Define it once, with 'const' or 'function', above its first use.",
  unsupportedPosition: "Move the call to a statement of its own.",
};

function adviceOn(code: FinishedCode, { node, reason, isInlined }: Decision): Advice {
  const isUnknown = reason.name === "unknownCallee" || reason.name === "noBody";
  const help = isInlined ? undefined : isUnknown ? whyUnknown(code.project, node)?.help : HELP[reason.name];
  return { name: reason.name, text: reason.text, help };
}

/** Why a call is still made. Undefined for a built-in, and in a package's code. */
export function whyKept(code: FinishedCode, call: TS.Node | undefined): Advice | undefined {
  if (!code.isWritten(call)) return undefined;
  const decision = code.decisionOn(call);
  if (!decision) return whyUnknown(code.project, call);
  // The decision is about the function's own code, and this is a copy of it.
  return decision.isInlined ? { name: "passedOver", text: "this copy of the call is kept" } : adviceOn(code, decision);
}

/** In source order. With `isEveryCall`, also those about which nothing was decided, built-ins apart. */
export function callsIn(
  code: FinishedCode,
  file: TS.SourceFile,
  decisions: Decision[],
  isEveryCall: boolean,
): CallRow[] {
  const rows = decisions.map((decision): CallRow => ({ ...decision, advice: adviceOn(code, decision) }));
  if (isEveryCall) walkSyntax(file, (node) => void rows.push(...undecided(code, node)));
  return rows.sort(({ node: first }, { node: second }) => first.pos - second.pos || first.end - second.end);
}

const GONE: Advice = { name: "callIsGone", text: "it was expanded in each copy of its function, or it never runs" };

function undecided(code: FinishedCode, node: TS.Node): CallRow[] {
  if (!isCallSyntax(node) || code.decisionOn(node) || !isAutomatic(code.project, node)) return [];
  const advice = whyUnknown(code.project, node);
  if (!advice) return [];
  const file = node.getSourceFile();
  const { calls, optimised } = code.of(file);
  const isInTree = !code.project.moduleOf(file).fixedCalls.has(node) && !ts.findAncestor(node, ts.isEnumDeclaration);
  const isInlined = !!optimised && isInTree && !calls.has(node);
  return [{ node, callee: nameOfCallee(node), isInlined, advice: isInlined ? GONE : advice }];
}
