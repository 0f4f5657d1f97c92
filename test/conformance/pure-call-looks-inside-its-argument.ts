// Two pure calls on an object are not merged across a write to it.
// expect: same
/** @effects(readnone) */
function has(o: object, k: string) {
  return k in o;
}
/** @effects(readnone) */
function show(o: object) {
  return JSON.stringify(o);
}
function f(o: { x?: number }) {
  const a = has(o, "x"),
    s = show(o);
  o.x = 1;
  return [a, has(o, "x"), s, show(o)];
}
console.log(f({}));
export {};
