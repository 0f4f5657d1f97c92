// Nobody asked for this loop to be unrolled, so it is no error that its template must stay one object.
// expect: inlined fill
const templates = new Set<unknown>();
/* @inline never */
function count(parts: TemplateStringsArray) {
  return templates.add(parts).size;
}
/* @inline always */
function fill(n: number) {
  return n + 1;
}
function subject(n: number) {
  const sizes = new Int32Array(2);
  for (let i = 0; i < 2; i++) sizes[i] = count`text` + fill(n);
  return sizes[0] * 10 + sizes[1];
}
console.log(subject(1));
export {};
