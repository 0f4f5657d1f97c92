// A method on a literal or a constant needs no promise, and the keys that it walks become constants.
// expect: without objects, callbacks
// options: {"auto":true}
type Point = { x: number; y: number };
const AXES = ["x", "y"] as const;
const pair = (value: number) => [value, value + 1];

/* @inline never */
function subject(points: Point[]) {
  const backwards = ["y", "x"] as const;
  let sum = 0;
  for (let i = 0; i < points.length; i++) {
    const point = points[i];
    (["x", "y"] as const).forEach((axis) => (sum += point[axis]));
    AXES.forEach((axis, at) => (sum += at * point[axis]));
    backwards.forEach(function (axis) {
      sum = sum * 2 + point[axis];
    });
    sum += pair(sum).reduce((total, value) => total + value, 0);
  }
  return sum;
}
console.log(subject([{ x: 1, y: 2 }]));
export {};
