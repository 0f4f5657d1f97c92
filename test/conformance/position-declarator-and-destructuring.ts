// A later declarator must see the earlier one, and a destructured result must be complete before any target is written.
// expect: inlined stepPair
function stepPair(p: number, q: number) {
  console.log("step", p, q);
  return { a: q, b: p + q };
}
function seed() {
  console.log("seed");
  return 2;
}
const first = seed(),
  second = /* @inline always */ stepPair(first, 3),
  third = second.b + seed();
console.log(first, second, third);
let x = 0,
  y = 1;
for (let turn = 0; turn < 4; turn++) {
  ({ a: x, b: y } = /* @inline always */ stepPair(x, y));
}
console.log(x, y);
const whole = ({ b: x, a: y } = /* @inline always */ stepPair(x, y));
console.log(x, y, whole);
export {};
