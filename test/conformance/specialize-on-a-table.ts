// Each table gets a copy of its own, in which the marked loop is written out. A literal is new for each call.
// expect: same
const SMOOTH = [1, 2, 1] as const;
const SLOPE = [-1, 0, 1, 5];
const FILTERS = { narrow: [2], wide: [3, 4] };

/* @specialize */
function weigh(from: number[], taps: readonly number[], finish: (total: number) => number): number {
  let total = 0;
  /* @unroll */
  for (let tap = 0; tap < taps.length; tap++) total += from[tap] * taps[tap];
  return finish(total);
}
/* @specialize */
function drain(left: number[], by: number): number[] {
  /* @unroll */
  for (let turn = 0; turn < 2; turn++) left[turn] -= by;
  return left;
}

function run(signal: number[], offset: number) {
  const shared = [weigh(signal, SMOOTH, Math.abs), weigh(signal, SLOPE, Math.abs), weigh(signal, [7, -8], Math.abs)];
  const nested = [weigh(signal, FILTERS.narrow, Math.abs), weigh(signal, FILTERS.wide, Math.abs)];
  return [
    shared,
    nested,
    weigh(signal, SLOPE, (total) => total + offset),
    drain([5, 5], offset),
    drain([5, 5], offset),
  ];
}
console.log(run([1, 2, 3, 4], 1), run([4, 3, 2, 1], 2));
export {};
