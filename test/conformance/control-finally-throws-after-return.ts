// A result whose `finally` throws never reaches the variable that was waiting for it.
// expect: inlined pick
/* @inline never */
function fail() {
  throw new Error("closing");
}
/* @inline always */
function pick(n: number) {
  try {
    if (n > 0) return 1;
    return 2;
  } finally {
    fail();
  }
}
function subject(n: number) {
  let total = 0;
  try {
    total = pick(n);
  } catch {
    console.log("caught");
  }
  return total;
}
console.log(subject(1));
export {};
