// A typed array rounds what it is given and ignores a store past its end. An ordinary one grows.
// options: {"auto":true,"trust":"types"}
// expect: inlined next
/* @inline always */
function next(n: number) {
  return n + 1;
}
/* @inline never */
function subject(given: Uint8Array, n: number) {
  given[0] = n;
  const rounded = given[0];
  const bytes = new Uint8Array(2);
  bytes[2] = next(n);
  const list = new Array<number>(1);
  list[2] = n;
  return [rounded, bytes[2], list.length];
}
console.log(subject(new Uint8Array(1), 300));
export {};
