// A function in a field gets the record as `this`, as a tag too, and may be replaced by one that uses it.
// expect: inlined make
/* @inline always */
function make(n: number) {
  return { n, read: () => 0 };
}
function tagged(n: number) {
  const record = { ...make(n), tag: ownCount };
  return record.tag`text`;
}
function ownCount(this: { n: number }, _parts?: TemplateStringsArray) {
  return this.n;
}
function replaced(n: number) {
  const record = make(n);
  record.read = ownCount;
  return record.read();
}
function deleted(n: number) {
  const record: { n?: number } = make(n);
  delete record.n;
  return record.n;
}
console.log(tagged(1), replaced(2), deleted(3));
export {};
