import type TS from "typescript";
import type { Problem } from "../reasons";

export type CallMarker = "always" | "never" | "optimized";

/** What the markers on one declaration say. */
export interface Policy {
  inline?: CallMarker;
  inlinable?: true;
  usableFromInline?: true;
  alwaysEmitIntoClient?: true;
  export?: "interface" | "implementation";
  implementationOnly?: true;
  effects?: "readnone";
  semantics?: "debugBuild";
  specialize?: true;
}

/** The markers of one file. */
export interface Markers {
  /** By call, tagged template or property access. */
  calls: Map<TS.Node, CallMarker>;
  /**
   * By declaration. A `const` function's policy is stored under its variable declaration, and that of
   * a function in an object literal or on a prototype under the function itself.
   */
  declarations: Map<TS.Node, Policy>;
  /** The classes marked `@frozen`. */
  frozenClasses: Set<TS.ClassLikeDeclaration>;
  /** The loops marked `@unroll`. */
  unrolled: Set<TS.Node>;
  /** The functions marked `@noAllocation`, by their own syntax. */
  allocationFree: Set<TS.Node>;
  problems: Problem[];
  /** Markers that are ignored without failing the build. */
  remarks: Problem[];
}

/** Opens the published body of such a function. To a reader that does not know the marker it is only a comment. */
export const SPECIALIZE_COMMENT = "/* @specialize */ ";

/** The library's JavaScript has no symbol for it. */
export function isClientOnly(policy: Policy | undefined): boolean {
  return !!policy && (policy.alwaysEmitIntoClient === true || policy.export === "implementation");
}

/** Its author asked, in so many words, for the body to be published. */
export function isDeclaredInlinable(policy: Policy | undefined): boolean {
  return policy?.inlinable === true || isClientOnly(policy);
}

/** Why these markers cannot stand together, if so. */
export function conflictIn(policy: Policy): string | undefined {
  if (policy.inline === "always" && policy.usableFromInline) {
    return "'@inline always' cannot be combined with '@usableFromInline', which hides the body. Use '@inlinable' or remove one.";
  }
  const exported = policy.export ? `@export(${policy.export})` : policy.alwaysEmitIntoClient && "@alwaysEmitIntoClient";
  const other = policy.inlinable ? "@inlinable" : policy.usableFromInline && "@usableFromInline";
  if (policy.export && policy.alwaysEmitIntoClient) {
    return `'${exported}' cannot be combined with '@alwaysEmitIntoClient', which is itself an '@export'. Remove one.`;
  }
  return exported && other && `'${exported}' cannot be combined with '${other}'. Remove one.`;
}
