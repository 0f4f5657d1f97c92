import type TS from "typescript";
import type * as IR from "../ir/nodes";
import type { Variable } from "../ir/variables";
import type { Policy } from "../ir/policy";
import type { Reason } from "../reasons";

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
  isFromPackage?: boolean;
  /** Reached through a parameter of an inlined function, so nobody asked for this very call to be expanded. */
  isIndirect?: boolean;
  isCallback?: boolean;
  /** A `const` function that the call may reach before it is initialised. */
  isEarly?: boolean;
}
