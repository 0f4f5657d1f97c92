// A second name keeps the record that it was given, and two names of one record stay one object when it escapes.
// expect: inlined make
/* @inline always */
function make(x: number) {
  return { x };
}
function earlier(n: number) {
  let current = make(n);
  const first = current;
  current = make(n + 1);
  return first.x * 10 + current.x;
}
function both(n: number) {
  const record = make(n);
  const same = record;
  if (n > 1) return [record, same];
  return [make(record.x)];
}
function caught(n: number) {
  const record = make(n);
  try {
    if (n > 1) throw record;
  } catch (error) {
    (error as { x: number }).x = 9;
  }
  return record.x;
}
const [left, right] = both(2);
console.log(earlier(1), left === right, both(1), caught(1), caught(2));
export {};
