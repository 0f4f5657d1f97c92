// The Swift spellings could be ignored or taken for the bare best-effort marker.
// expect: inlined viaParens, viaUnderscores, viaTransparent; kept viaNever
/* @inline(always) */
function viaParens(n: number) {
  return n - 1;
}
function viaUnderscores(n: number) {
  return n - 2;
}
/** @_transparent */
function viaTransparent(n: number) {
  return n - 3;
}
// @inline(never)
function viaNever(n: number) {
  return n - 4;
}

console.log(
  10 - viaParens(5),
  10 - /* @inline(__always) */ viaUnderscores(5),
  10 - viaTransparent(5),
  10 - viaNever(5),
);
try {
  throw new RangeError(`${viaParens(1)} ${/* @inline(__always) */ viaUnderscores(1)} ${viaTransparent(1)}`);
} catch (error) {
  console.log((error as Error).message);
}
export {};
