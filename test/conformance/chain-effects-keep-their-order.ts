// Each stage finishes before the next begins, which shows when a callback has an effect or throws.
// expect: same
// options: {"auto":true,"trust":"types"}
function check(n: number) {
  if (n > 2) throw new Error(`too big: ${n}`);
  return n;
}
function walk(numbers: number[]) {
  let seen = 0;
  for (let round = 0; round < 2; round++) {
    console.log(numbers.filter((n) => (console.log("filter", n), n > 1)).map((n) => (console.log("map", n), n * 2)));
    console.log(
      numbers
        .map((n) => (seen += n))
        .map((n) => n + seen)
        .reduce((a, b) => a + b, 0),
    );
    try {
      console.log(numbers.map(check).some((n) => n === 1));
    } catch (error) {
      console.log(String(error));
    }
  }
}
walk([1, 2, 3]);
export {};
