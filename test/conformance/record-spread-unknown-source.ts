// Spreading an object from outside runs all its getters, and copies no inherited or hidden key.
// expect: inlined moved
/* @inline always */
function moved(point: { x: number; y: number }, by: number) {
  return { ...point, x: point.x + by };
}
const loud = {
  get x() {
    console.log("x");
    return 1;
  },
  get y() {
    console.log("y");
    return 2;
  },
  get z() {
    console.log("z");
    return 3;
  },
};
console.log(moved(loud, 1).x, moved(Object.create({ x: 1, y: 2 }), 1).y, Object.keys(moved({ y: 1, x: 2 }, 0)));
export {};
