// A pattern's default stands in for an entry that is `undefined`.
// expect: inlined first
const ROW = [undefined, 2];
/* @inline always */
function first() {
  const [a = 5, b = 6] = ROW;
  return a * 10 + b;
}
function subject() {
  return first();
}
console.log(subject());
export {};
