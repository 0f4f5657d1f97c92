// A call that demands expansion of a function that forbids it could be settled silently either way.
// expect: refused TS9900017
/* @inline never */
function slowPath(n: number) {
  return n * 2;
}
console.log(/* @inline always */ slowPath(21));
export {};
