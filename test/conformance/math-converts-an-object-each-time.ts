// A repeated call of `Math` is computed once only for a number.
// expect: inlined twice
// options: {"optimize":"speed"}
/* @inline always */
const twice = (value: number) => Math.sqrt(value) + Math.sqrt(value);
let next = 0;
/* @inline never */
function run(given: number) {
  return [twice(given), twice(+given)];
}
console.log(run({ valueOf: () => ++next } as unknown as number));
export {};
