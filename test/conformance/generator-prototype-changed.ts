// A generator's own prototype decides how its results are walked, wherever the generator is declared.
// expect: same
// options: {"auto": true}
function* digits() {
  yield 1;
}
class Range {
  *values() {
    yield 2;
  }
}
const seven = () => [7].values();
Object.assign(digits.prototype, { [Symbol.iterator]: seven });
Range.prototype.values.prototype[Symbol.iterator] = seven;
export function list() {
  function* local() {
    yield 3;
  }
  local.prototype[Symbol.iterator] = seven;
  const seen: number[] = [];
  for (const n of digits()) seen.push(n);
  for (const n of new Range().values()) seen.push(n);
  for (const n of local()) seen.push(n);
  return seen;
}
console.log(list());
