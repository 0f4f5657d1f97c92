// A logical or compound assignment must read its target once, before the call, and skip the setter when it short-circuits.
// expect: inlined refill
let stored: number | undefined;
const cell = {
  get value() {
    console.log("get");
    return stored;
  },
  set value(next) {
    console.log("set", next);
    stored = next;
  },
};
function target() {
  console.log("target");
  return cell;
}
let total = 1;
/* @inline always */
function refill(n: number): number {
  console.log("refill", n);
  total += 100;
  return n;
}
target().value ??= refill(0);
target().value ??= refill(1);
target().value &&= refill(2);
target().value ||= refill(3);
target().value ||= refill(4);
target().value &&= refill(5);
total += refill(6);
console.log(stored, total);
export {};
