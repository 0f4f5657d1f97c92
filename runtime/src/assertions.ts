/**
 * Whether the calling code was built with `optimize: "none"`, or without the transformer.
 * @example if (isDebugBuild()) checkInvariants(tree);
 */
/* @inlinable */
/* @semantics(debugBuild) */
export function isDebugBuild(): boolean {
  return true;
}

/**
 * Throws an `Error` if `condition` is false, in debug builds only. At `optimize: "size"` and `"speed"` the check
 * disappears and arrow arguments are never run.
 * @example assert(() => isSorted(items), () => `Not sorted: ${items}`);
 */
/* @inline always */
export function assert(
  condition: boolean | (() => boolean),
  message: string | (() => string) = "Assertion failed",
): asserts condition {
  if (isDebugBuild()) {
    if (!(typeof condition === "function" ? condition() : condition)) {
      throw new Error(typeof message === "function" ? message() : message);
    }
  }
}

/**
 * Throws an `Error` if `condition` is false, in every build. An arrow `message` runs only on failure.
 * @example precondition(index < length, () => `Index ${index} is out of range`);
 */
/* @inlinable */
export function precondition(
  condition: boolean | (() => boolean),
  message: string | (() => string) = "Precondition failed",
): asserts condition {
  if (!(typeof condition === "function" ? condition() : condition)) {
    throw new Error(typeof message === "function" ? message() : message);
  }
}

/**
 * Throws an `Error`, in every build.
 * @example const port = ports.get(name) ?? fatalError(`No port for ${name}`);
 */
/* @inlinable */
export function fatalError(message: string | (() => string) = "Fatal error"): never {
  throw new Error(typeof message === "function" ? message() : message);
}
