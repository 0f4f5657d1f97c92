// A parameter has the type of a known function but may hold any other.
// expect: refused TS9900015
function increment(n: number) {
  return n + 1;
}
function applyTo(n: number, operation: typeof increment = increment) {
  return /* @inline always */ operation(n);
}
console.log(
  applyTo(5),
  applyTo(5, (n) => n * 10),
);
export {};
