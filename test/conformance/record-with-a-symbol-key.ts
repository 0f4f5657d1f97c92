// A record keeps its [Symbol.iterator] when it is spread, and when it is made late.
// expect: inlined twice
// options: {"auto":true,"trust":"types"}
function* corners() {
  yield 1;
}
/* @inline always */
const twice = (n: number) => n * 2;

function spread(size: number) {
  const shape = { size: twice(size), [Symbol.iterator]: corners };
  return [
    { ...shape, label: "box" },
    { ...shape, [Symbol.iterator]: corners },
  ];
}
function madeLate(size: number) {
  const shape = { size: twice(size), [Symbol.iterator]: corners };
  if (shape.size > 4) return shape;
  return {};
}
for (const made of [...spread(3), madeLate(3)]) console.log(Reflect.ownKeys(made));
export {};
