// A record keeps its [Symbol.iterator] when it is spread, left to a rest element, copied or made late.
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
function leftOver(size: number) {
  const { width, ...others } = { width: twice(size), [Symbol.iterator]: corners };
  return width > 0 ? others : {};
}
for (const made of [...spread(3), madeLate(3), leftOver(3)]) console.log(Reflect.ownKeys(made));

const UNIT = { size: 1, [Symbol.iterator]: corners };
function copied(turns: number) {
  let shape = UNIT;
  for (let turn = 0; turn < turns; turn++) shape = { size: twice(shape.size), [Symbol.iterator]: corners };
  return typeof shape[Symbol.iterator];
}
function takenFromEither(given: { size: number; [Symbol.iterator]: unknown }, turns: number) {
  let shape = given;
  for (let turn = 0; turn < turns; turn++) shape = { size: twice(shape.size), [Symbol.iterator]: corners };
  const { [Symbol.iterator]: iterate } = shape;
  return typeof iterate;
}
console.log(copied(0), takenFromEither({ size: 1, [Symbol.iterator]: corners }, 0));
export {};
