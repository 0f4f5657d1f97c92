// One is read before it is written, one is used again by a call in between, and one is written on only one path.
// expect: same
// options: {"auto":true,"trust":"types"}
const id = (n: number) => n;
const last = { n: 0 };
const shared = { n: 0 };
const maybe = { n: 0 };
function remember(n: number) {
  const before = last.n;
  last.n = id(n);
  return before;
}
/* @inline never */
function nested(n: number): number {
  shared.n = id(n);
  if (n > 0) nested(n - 1);
  return shared.n;
}
function sometimes(n: number) {
  if (n > 1) maybe.n = id(n);
  return maybe.n;
}
console.log(remember(1), remember(2), nested(2), sometimes(2), sometimes(1));
export {};
