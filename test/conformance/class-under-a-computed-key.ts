// A class takes its name from the computed key.
// expect: inlined sum
/** @inline always */
function sum(xs: number[]) {
  let s = 0;
  for (const x of xs) s += x;
  return s;
}
function f(k: string) {
  return { [k]: class {}, n: sum([1, 2]) };
}
console.log(f("Foo").Foo.name);
export {};
