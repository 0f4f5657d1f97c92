// A new record has none of the old one's fields, and a pattern goes on reading the record that it began with.
// expect: inlined make, wide
/* @inline always */
function make(x?: number, y?: number) {
  return { x, y };
}
/* @inline always */
function wide(x: number): { x: number; extra?: number } {
  return { x, extra: 1 };
}
function narrowed(n: number) {
  let record = wide(n);
  if (n > 0) record = { x: 2 };
  return record.extra;
}
function midway(x?: number) {
  let record = make(x, 1);
  const { x: first = replace(() => void (record = make(3, 4))), y: second } = record;
  return [first, second, record.y];
}
/* @inline always */
function replace(change: () => void) {
  change();
  return 0;
}
console.log(narrowed(0), narrowed(1), midway());
export {};
