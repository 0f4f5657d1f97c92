// A fresh name could collide with a user's name that only looks generated.
// expect: inlined squareOrZero
const _a = "a",
  _b = "b",
  x_1 = "x_1",
  x_2 = "x_2",
  x1 = "x1",
  x$1 = "x$1",
  _x = "_x";
const result = "result",
  result_1 = "result_1",
  squareOrZero_1 = "squareOrZero_1";
let ticks = 1;
const tick = () => ++ticks;

/* @inline always */
function squareOrZero(x: number) {
  for (const limit of [100]) {
    if (x > limit) return 0;
  }
  return x * x;
}

function show(x: string) {
  console.log(tick() + squareOrZero(tick()) + squareOrZero(tick()));
  console.log(x, _a, _b, x_1, x_2, x1, x$1, _x, result, result_1, squareOrZero_1);
}

show("x");

export {};
