// Calls of Math under a module's own names count as arithmetic, but not a `var` that is assigned or not yet set.
// options: {"auto":true}
// expect: inlined direction, rounded
const { cos, sin: sine } = Math;
var abs = Math.abs;
var round = Math.floor;
const direction = (angle: number) => [abs(cos(angle)), abs(sine(angle)), abs(cos(angle) * sine(angle))];
const rounded = (value: number) => round(value);
/* @inline never */
function subject() {
  for (let i = 0; i < 2; i++) {
    const [x, y, z] = direction(i);
    console.log(x + y + z, rounded(1.5));
    round = Math.ceil;
  }
}
subject();

function twice(value: number) {
  return 2 * late(value);
}
try {
  console.log(/* @inline always */ twice(4));
} catch (error) {
  console.log(error instanceof TypeError);
}
var late = Math.sqrt;
export {};
