// The recursion swaps its callbacks and counts a constant down, and one callback is kept and compared.
// expect: same
const kept = new Set<unknown>();
/* @specialize */
function alternate(n: number, first: (x: number) => number, second: (x: number) => number): number {
  kept.add(first);
  return n === 0 ? 1 : first(alternate(n - 1, second, first));
}
for (let i = 0; i < 2; i++)
  console.log(
    alternate(
      501,
      (x) => x + i,
      (x) => (x * 3) % 1001,
    ),
    kept.size,
  );
export {};
