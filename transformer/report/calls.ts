// One row for each call of a file: the optimiser's decision, or else why it made none.
import type TS from "typescript";
import { isAccess } from "../markers/shapes";
import type { Decision } from "../optimise/decisions";
import { isAutomatic } from "../program/plan/planned";
import type { ReasonName } from "../reasons";
import { ts, walkSyntax } from "../typescript";
import { defaultedBy, describeDefault } from "./defaults";
import type { FinishedCode } from "./finished";
import { markerOn, type Remedy } from "./fixes";
import { unminified } from "./minified-names";
import { isCallSyntax, nameOfCallee } from "./names";
import { whyUnknown, type Advice } from "./unknown-callees";
import { withWholeProgram } from "./whole-program";

export interface CallRow extends Pick<Decision, "node" | "callee" | "isInlined" | "declaration"> {
  advice: Advice;
}

const INSIST = "Mark the call /* @inline always */ to inline it all the same.";
const ONLY_COST: ReasonName[] = ["coldPath", "notWorthIt", "larger", "callerTooLarge"];

/** A reason's `wayOut` says how to end an error. This says how to get the call inlined. */
function remedyFor({ project }: FinishedCode, { node, reason: { name } }: Decision): Remedy {
  if (name === "unknownCallee" || name === "noBody") {
    const { help, fix } = whyUnknown(project, node) ?? {};
    return { help, fix };
  }
  // An assignment that runs a setter cannot be marked.
  if (ONLY_COST.includes(name) && (isCallSyntax(node) || isAccess(node)))
    return { help: INSIST, fix: markerOn(node, "@inline always", project) };
  if (name === "reassigned") return { help: "Define it once, with 'const' or 'function', above its first use." };
  const isMovable = name === "unsupportedPosition" && ts.isCallExpression(node) && !defaultedBy(node);
  return isMovable ? { help: "Move the call to a statement of its own." } : {};
}

function adviceOn(code: FinishedCode, decision: Decision): Advice {
  const { node, reason, isInlined } = decision;
  const defaulted = !isInlined && ts.isNewExpression(node) && defaultedBy(node);
  if (defaulted) return { name: reason.name, text: describeDefault(defaulted) };
  // The cause may be a package's private variable, which the text names.
  const cause = (reason.cause as TS.NamedDeclaration | undefined)?.name ?? reason.cause;
  const named = cause && ts.isIdentifier(cause) ? cause.text : undefined;
  const text = named ? reason.text.replace(`'${named}'`, () => `'${unminified(named, cause)}'`) : reason.text;
  return { name: reason.name, text, ...(!isInlined && code.isWritten(node) && remedyFor(code, decision)) };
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
  // An object that is made late has not vanished. Its one row is among the objects.
  const isMadeLate = ({ node, reason }: Decision): boolean =>
    reason.name === "objectVanishes" && code.of(file).madeLate.has(node);
  const rows = decisions
    .filter((decision) => !isMadeLate(decision))
    .map((decision): CallRow => ({ ...decision, advice: adviceOn(code, decision) }));
  if (isEveryCall) walkSyntax(file, (node) => void rows.push(...undecided(code, node)));
  return rows.sort(({ node: first }, { node: second }) => first.pos - second.pos || first.end - second.end);
}

const GONE: Advice = { name: "callIsGone", text: "it was expanded in each copy of its function, or it never runs" };

function undecided(code: FinishedCode, node: TS.Node): CallRow[] {
  const { project } = code;
  if (!isCallSyntax(node) || !isAutomatic(project, node)) return [];
  const file = node.getSourceFile();
  const { calls, optimised, decisions } = code.of(file);
  if (decisions.has(node)) return [];
  const byTypes = code.isWritten(node) ? whyUnknown(project, node) : undefined;
  const advice = (byTypes || !code.isWritten(node)) && withWholeProgram(project, node, byTypes);
  if (!advice) return [];
  const isInTree = !project.moduleOf(file).fixedCalls.has(node) && !ts.findAncestor(node, ts.isEnumDeclaration);
  const isInlined = !!optimised && isInTree && !calls.has(node);
  return [{ node, callee: nameOfCallee(node), isInlined, advice: isInlined ? GONE : advice }];
}
