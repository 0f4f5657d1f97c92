// A pure call that may throw, or never end, stays inside a loop that never runs.
// expect: kept checked, halvings
/** @effects(readnone) @inline never */
function checked(n: number) {
  if (n < 0) throw new RangeError("negative");
  return n;
}
/** @effects(readnone) @inline never */
function halvings(n: number) {
  let count = 0;
  while (n < 0 || n > 1) {
    n /= 2;
    n -= n < 0 ? 1 : 0;
    count++;
  }
  return count;
}
/* @inline never */
function subject(given: number, turns: number) {
  const n = given * 2 - 0.5;
  let total = 0;
  for (let i = 0; i < turns; i++) total += checked(n) + halvings(n);
  return total;
}
console.log(subject(-1, 0), subject(1, 2));
export {};
