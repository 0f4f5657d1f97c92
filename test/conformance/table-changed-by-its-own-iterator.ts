// A record's iterator gets the record as its this, so the record is no constant table.
// expect: same
// options: {"auto": true}
function* walk(this: { passes: number }) {
  this.passes++;
  yield 1;
}
const Source = { passes: 0, [Symbol.iterator]: walk };
const twice = (n: number) => n * 2;
function subject() {
  return twice(Source.passes);
}
for (const item of Source) console.log(item);
console.log(subject());
export {};
