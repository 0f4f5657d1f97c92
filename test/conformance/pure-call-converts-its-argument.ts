// Arithmetic on an object gives another result once the object has changed.
// expect: kept half
/** @effects(readnone) @inline never */
function half(value: number | number[]) {
  return +value / 2;
}
/* @inline never */
function subject(list: number[]) {
  const before = half(list);
  list[0] = 8;
  return [before, half(list)];
}
console.log(subject([2]));
export {};
