// With no promise, an "array" may have holes, shrink, be a typed array or have methods of its own.
// expect: same
// options: {"auto":true}
function total(numbers: number[]) {
  let sum = 0;
  for (let round = 0; round < 2; round++) {
    sum += numbers.map((n) => n * 100).reduce((a, b) => a + b, 0);
    numbers.forEach((n) => {
      sum += n;
      if (n === 7) numbers.length = 1;
    });
  }
  return sum;
}
class Odd extends Array<number> {
  override forEach() {
    console.log("own forEach");
  }
}
console.log(
  total([1, , 3] as number[]),
  total([7, 8, 9]),
  total(Uint8Array.of(1, 3) as never),
  total(Odd.of(1, 2) as Odd),
);
export {};
