import type TS from "typescript";
import type * as IR from "../ir/nodes";
import type { Policy } from "../ir/policy";
import { rootObjectOf } from "../ir/traverse";
import type { Variable } from "../ir/variables";
import { because, type Reason } from "../reasons";
import { ts } from "../typescript";
import { summaryOf, type Summary } from "./summary";

/** What a call is known to run: a function of this file, of another, or of a package. */
export interface Callee {
  name: string;
  policy: Policy;
  /** Absent only when `obstacle` says why. */
  body?: IR.FunctionNode;
  obstacle?: Reason;
  declaration?: TS.Node;
  variable?: Variable;
  /** For a method: `checked` when the receiver may be null or foreign, and the call must then throw. */
  receiver?: "class" | "checked";
  /** The receiver is certainly an object. */
  isPresent?: boolean;
  /** It was found by way of a frozen class. */
  isOfFrozenClass?: boolean;
  /** It counts as marked `@inline` for that reason alone. */
  isHintedByClass?: boolean;
  /** For a member that was found in a known class: the class whose prototype has it. */
  home?: IR.KnownClass;
  /** The class that the receiver was only guessed to have. */
  guess?: IR.KnownClass;
  /** Under `verify`, where no guess was needed: the class to ask in the place of a receiver that vanishes. */
  standIn?: IR.KnownClass;
  /** `wholeProgram` says that the call can run no other function. */
  onlyTarget?: {
    /** Set if the receiver may lack the member. One that has it has every other with the same home. */
    home?: object;
    /** Its holder is the `prototype` of that holder's own `constructor`. */
    isOfPrototype: boolean;
    /** Set if the receiver's class is only what a package's types declare: the methods that tell it from the others. */
    byType?: string[];
    /** Whether nothing in the program has a getter of that name. */
    isPlainField(node: IR.Member): boolean;
  };
  /** The call is only likely to run it. This variable holds the function, for a test. */
  comparedWith?: Variable;
  /** Its body is part of the tree being optimised, and may yet change. */
  mayStillChange?: boolean;
  isFromPackage?: boolean;
  /** Its body is the JavaScript of a package that the `packages` option lists. */
  isInstalled?: boolean;
  /** Reached through a parameter of an inlined function, so nobody asked for this very call to be expanded. */
  isIndirect?: boolean;
  isCallback?: boolean;
  /** A `const` function that the call may reach before it is initialised. */
  isEarly?: boolean;
}

/** Whether its body will stay as it is, so that what is learnt of it can be remembered. */
export function hasFinalBody({ variable, mayStillChange }: Callee): boolean {
  return !mayStillChange && !variable?.isIntroduced;
}

export function summaryOfCallee(callee: Callee): Summary {
  return summaryOf(callee.body as IR.FunctionNode, hasFinalBody(callee));
}

/** A member of a class that the user froze counts as marked `@inline`, unless it has a marker of its own. */
export function hintedByClass(callee: Callee, isFrozenByUser: boolean): Callee {
  if (!isFrozenByUser || callee.policy.inline) return callee;
  return { ...callee, policy: { ...callee.policy, inline: "optimized" }, isHintedByClass: true };
}

/** The same with a body in the caller's mode, if it has one. */
export function inModeOf({ isStrict }: { isStrict: boolean }, callee: Callee | undefined): Callee | undefined {
  const body = callee?.body?.sloppyForm;
  return !isStrict && body && body.form === callee.body?.form ? { ...callee, body } : callee;
}

/** Whether what the body throws comes out of its call, and not out of a promise or a later `next()`. */
export function throwsToCaller({ isAsync, isGenerator }: IR.FunctionNode): boolean {
  return !isAsync && !isGenerator;
}

export function startsEarly(node: IR.Node): boolean {
  const root = rootObjectOf(node);
  return root.kind === "Identifier" && !!root.isEarly;
}

export function calleeOfVariable(variable: Variable, use: IR.Expression): Callee | undefined {
  const body = variable.initializer?.kind === "Function" ? variable.initializer : undefined;
  if (!body) return undefined;
  const policy = body.policy ?? variable.policy ?? {};
  const { name, declaration, isCallback } = variable;
  const callee: Callee = { name, policy, body, variable, declaration: declaration ?? body.origin, isCallback };
  callee.isEarly = use.kind === "Identifier" && use.isEarly && use.variable === variable;
  if (variable.assignment || (variable.isMutable && variable.exportName !== undefined && variable.container)) {
    const isByEval = !!variable.assignment && ts.isCallExpression(variable.assignment);
    const wayOut = isByEval
      ? "Declare it with 'const', or use indirect eval, as in (0, eval)(source)."
      : "Declare it with 'const' or 'function' and do not assign to it.";
    callee.obstacle = because(
      "reassigned",
      isByEval ? "a direct 'eval' may give its name another function" : "its name may be given another function",
      variable.assignment ?? declaration,
      wayOut,
    );
  } else if (
    startsEarly(use) &&
    (variable.kind === "let" || variable.kind === "var" || (use.kind === "Member" && variable.container))
  ) {
    callee.obstacle = because(
      "reassigned",
      "the call may run before the function is defined",
      declaration,
      "Define it before its first use.",
    );
  }
  return callee;
}
