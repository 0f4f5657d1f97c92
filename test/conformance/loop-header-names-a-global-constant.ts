// A header with an expansion moves into the loop's body, whose own `undefined` or `Infinity` must not capture it.
// expect: inlined next
/* @inline always */
function next(n: number) {
  try {
    return n + 1;
  } finally {
    console.log("step");
  }
}
function run() {
  for (let i = 0; Math.min(i, Infinity) < 2; i = next(i)) {
    const Infinity = Date.now() > 0 ? i : -1;
    console.log(Infinity);
  }
}
// A function's name cannot be changed, so here it is the constant that is spelled another way.
function runBesideFunction(limit = Infinity) {
  for (let i = 0; Math.min(i, Number.isNaN(NaN) ? 9 : 0) < 2; i = next(i)) {
    function NaN() {}
    console.log(typeof NaN, typeof Infinity, limit);
  }
  function Infinity() {}
}
run();
runBesideFunction();
export {};
