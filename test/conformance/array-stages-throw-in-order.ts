// A stage that throws on a late item does so before the next stage sees the first.
// options: {"auto":true,"trust":"types"}
// expect: without callbacks
/* @inline never */
function subject(lists: bigint[][]) {
  for (const list of lists) {
    try {
      console.log(list.map((n) => n / n).some((n: bigint) => n === n * n));
    } catch (error) {
      console.log((error as Error).message);
    }
    try {
      console.log(list.map((n) => n / n).map((n) => n ** -n));
    } catch (error) {
      console.log((error as Error).message);
    }
  }
}
subject([[BigInt(1), BigInt(0)]]);
export {};
