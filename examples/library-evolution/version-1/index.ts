// Each function answers with the version of the library that its code came from.

export function unmarked(): string {
  return "v1";
}

/** @export(interface) */
export function interfaceOnly(): string {
  return "v1";
}

/** @inlinable */
export function inlinable(): string {
  return "v1";
}

/** @alwaysEmitIntoClient */
export function emitted(): string {
  return "v1";
}

/** @usableFromInline */
function hidden(): string {
  return "v1";
}

/** @inlinable */
export function callsHidden(): string {
  return hidden();
}
