// A chain on a short literal is written out and makes no array, unless a callback can reach the array and change it.
// options: {"trust": "types"}
// expect: inlined map, some, reduce, reduceRight, filter, findIndex; without objects, loops, callbacks
/* @inline never */
function show(n: number) {
  console.log(n);
  return n;
}
/* @inline never */
function subject(a: number, b: number) {
  const [x, y] = [a, b] /* @inline always */
    .map((n, index) => show(n) * 2 + index);
  const most = Math.max(
    ...[a, b, 3] /* @inline always */
      .map((n) => n - x),
  );
  const isOdd = [a, b] /* @inline always */
    .some((n) => show(n) % 2 === 1);
  const sum = [a, b, most]
    .filter((n) => n > 1) /* @inline always */
    .reduce((total, n) => total + n, 0);
  const digits = [a, b, y] /* @inline always */
    .reduceRight((total, n) => total * 10 + n);
  const at = [a, b]
    .map((n) => show(n + 1)) /* @inline always */
    .findIndex((n) => n > 2);
  return `${x} ${y} ${most} ${isOdd} ${sum} ${digits} ${at}`;
}
console.log(subject(1, 2), subject(4, 3));
console.log(
  [1, 2, 3] /* @inline always */
    .map((n, _index, all) => n + all.pop()!),
);
export {};
