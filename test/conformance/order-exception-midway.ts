// A throwing getter could run after the body's effects, or inside the callee's own try.
// expect: inlined guardedSum
const broken = {
  get value(): number {
    throw new RangeError("broken");
  },
};
let entered = 0;

/* @inline always */
function guardedSum(a: number, b: number) {
  entered++;
  try {
    return a + b;
  } catch {
    return -1;
  }
}

let steps = 0;
try {
  console.log(guardedSum(broken.value, ++steps));
} catch (error) {
  console.log((error as Error).name);
}
try {
  console.log(broken.value + guardedSum(++steps, 1));
} catch (error) {
  console.log((error as Error).name);
}
console.log(entered, steps);

export {};
