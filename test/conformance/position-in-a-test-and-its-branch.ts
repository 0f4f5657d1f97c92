// Lifting the expansion out of an `if`'s test must leave the one in its branch where it is.
// expect: inlined sum
/* @inline always */
function sum(list: number[]) {
  let total = 0;
  for (const item of list) total += item;
  console.log("sum", total);
  return total;
}
/* @inline always */
function noted(n: number) {
  console.log("noted", n);
  return n;
}
/* @inline never */
function subject(list: number[], isWanted: boolean) {
  const out: number[] = [];
  if (isWanted && sum(list) > 5) out.push(noted(1));
  return out;
}
console.log(subject([1, 2], true), subject([3, 4], true), subject([3, 4], false));
export {};
