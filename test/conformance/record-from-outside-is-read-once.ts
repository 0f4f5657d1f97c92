// The fields of a loop's first value are read as it arrives, but only if they are data and still hold when they are used.
// options: {"trust": "types"}
// expect: inlined moved
interface Spot {
  x: number;
}
/* @inline always */
function moved(spot: Spot, by: number): Spot {
  return { x: spot.x + by };
}
/* @inline never */
function nudge(spot: Spot) {
  spot.x += 100;
}
function plain(spot: Spot, steps: number) {
  for (let i = 0; i < steps; i++) spot = moved(spot, i);
  return spot;
}
function missing(all: Spot[]) {
  let spot = all[0];
  let sum = 0;
  for (let i = 0; i < all.length; i++) sum += (spot = moved(spot, i)).x;
  for (let i = 0; i < all.length; i++) spot = moved(spot, i);
  return sum;
}
function written(first: Spot, other: Spot, steps: number) {
  let spot = first;
  other.x += 10;
  for (let i = 0; i < steps; i++) spot = moved(spot, i);
  return spot.x;
}
function called(first: Spot, steps: number) {
  let spot = first;
  for (let i = 0; i < steps; i++) {
    nudge(first);
    spot = moved(spot, i);
  }
  return spot.x;
}
function copiedLate(first: Spot, steps: number) {
  let spot = first;
  if (steps > 5) spot = moved(spot, 1);
  nudge(first);
  let last: Spot = { x: 0 };
  last = spot;
  return last.x;
}
function copiedInLoop(first: Spot, steps: number) {
  let spot = first;
  if (steps > 5) spot = moved(spot, 1);
  nudge(first);
  let last: Spot = { x: 0 };
  for (let i = 0; i < steps; i++) last = spot;
  return last.x;
}
class Nothing {
  readonly kind = "nothing";
  get x(): never {
    throw new Error("There is no x");
  }
}
function variant(first: Nothing | { kind: "spot"; x: number }, steps: number) {
  let maybe = first;
  for (let i = 0; i < steps; i++) maybe = { kind: "spot", x: maybe.kind === "spot" ? moved(maybe, i).x : 0 };
  return maybe.kind === "spot" ? maybe.x : -1;
}
const start = { x: 1 };
console.log(plain(start, 0) === start, plain(start, 4), missing([]), missing([start, start]));
console.log(written(start, start, 0), written(start, start, 2), called(start, 2));
console.log(copiedLate(start, 0), copiedLate(start, 6), copiedInLoop(start, 1), copiedInLoop(start, 6));
console.log(variant(new Nothing(), 0), variant(new Nothing(), 3), variant({ kind: "spot", x: 2 }, 3));
export {};
