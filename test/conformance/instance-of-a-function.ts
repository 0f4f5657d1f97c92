// A function with a prototype is a class too, and a constant object's functions are functions.
// expect: inlined Point, plus, length, twice, half; without objects
// options: {"auto":true}
interface Point {
  x: number;
  y: number;
  plus(other: Point): Point;
  length(): number;
}
const Point = function (this: Point, x: number, y: number) {
  this.x = x;
  this.y = y;
} as unknown as new (x: number, y: number) => Point;
Point.prototype.plus = function (this: Point, other: Point) {
  return new Point(this.x + other.x, this.y + other.y);
};
Point.prototype.length = function (this: Point) {
  return Math.hypot(this.x, this.y);
};
const Ops = {
  twice(n: number) {
    return n * 2;
  },
  half: (n: number) => n / 2,
};
/* @inline never */
function subject(count: number) {
  let at = new Point(0, 0);
  for (let i = 0; i < count; i++) at = at.plus(new Point(Ops.twice(i), Ops.half(i)));
  return at.length();
}
console.log(subject(4));
export {};
