// A store past the end of an array, or to its length, changes other fields than the one that it names.
// expect: inlined pair
/* @inline always */
function pair(n: number) {
  return [n, n + 1];
}
function grown(n: number) {
  const list = pair(n);
  list[3] = 7;
  return list.length;
}
function cut(n: number) {
  const list = pair(n);
  list.length = 1;
  return list[1];
}
console.log(grown(1), cut(2));
export {};
