// Each function answers with the version of the library that its code came from.

export function unmarked(): string {
  return "v2";
}

/** @export(interface) */
export function interfaceOnly(): string {
  return "v2";
}

/** @inlinable */
export function inlinable(): string {
  return "v2";
}

/** @alwaysEmitIntoClient */
export function emitted(): string {
  return "v2";
}

/** @usableFromInline */
function hidden(): string {
  return "v2";
}

/** @inlinable */
export function callsHidden(): string {
  return hidden();
}

// New in this version.

export function addedUnmarked(): string {
  return "v2";
}

/** @inlinable */
export function addedInlinable(): string {
  return "v2";
}

/** @alwaysEmitIntoClient */
export function addedEmitted(): string {
  return "v2";
}
