// A marker written as a JSDoc tag, a line comment or a block comment could be missed on a declaration or on a call.
// expect: inlined byDoc, byLine, byBlock, atCall
/**
 * Adds one.
 * @param n Any number.
 * @inline always
 * @returns The next number.
 */
function byDoc(n: number) {
  return n + 1;
}
// @inline always
// Adds two.
function byLine(n: number) {
  return n + 2;
}
/* @inline always */ const byBlock = function (n: number) {
  return n + 3;
};
function atCall(n: number) {
  console.log("at call", n);
  return n + 4;
}

console.log(byDoc(1) * 2, byLine(1) * 2, byBlock(1) * 2);
// @inline always
atCall(1);
console.log(/* @inline always */ atCall(2) * 2, /** @inline always */ atCall(3) * 2);
export {};
