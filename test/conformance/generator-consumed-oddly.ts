// A second walk finds a generator exhausted, a default runs between two items, and a template is one object at each yield.
// options: {"auto":true}
// expect: kept two
/* @inline */
function* two() {
  console.log("first");
  yield undefined;
  console.log("second");
  yield 2;
}
const templates = new Set<unknown>();
/* @inline never */
function note(parts: TemplateStringsArray, _n: unknown) {
  templates.add(parts);
}
/* @inline never */
function subject() {
  const once = two();
  for (let round = 0; round < 2; round++) for (const n of once) console.log(round, n);
  const [a = console.log("default"), b] = two();
  for (const n of two()) note`${n}`;
  console.log(a, b, templates.size);
}
subject();
export {};
