// A variable that is read before its first assignment is `undefined` there.
// expect: inlined count
/* @inline always */
function count(n: number) {
  let seen: number | undefined;
  console.log(seen);
  seen = n * 2;
  if (n > 1) seen++;
  console.log(seen);
}
/* @inline never */
function subject(n: number) {
  count(n);
}
subject(2);
export {};
