// A method that was pasted on a wrong guess only read the constant. The call that comes back lets a stranger change it.
// options: {"auto":true}
// expect: inlined twice; kept offset
class Reader {
  base = 1;
  offset(point: { x: number }) {
    return this.base + point.x;
  }
}
const ORIGIN = { x: 3 };
const twice = (n: number) => n * 2;
/* @inline never */
function read(n: number) {
  return twice(n) + ORIGIN.x;
}
/* @inline never */
function apply(other?: Reader) {
  const reader = other ?? new Reader();
  return reader.offset(ORIGIN);
}
console.log(apply(), read(1));
console.log(apply({ base: 0, offset: (point) => ++point.x }), read(1));
export {};
