// A call marked never could be expanded because its declaration says always, or could lose the declaration it needs.
// expect: inlined cube; kept square
/* @inline always */
function square(n: number) {
  return n * n;
}
/* @inline always */
function cube(n: number) {
  return n * n * n;
}
let n = 2;
console.log(/* @inline never */ square(cube(n++)), n);
export {};
