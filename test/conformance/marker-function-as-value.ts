// A function whose calls are all expanded could be deleted or duplicated although it is also used as a value.
// expect: inlined negate
/* @inline always */
function negate(n: number) {
  return -n;
}
const table = { negate };
const handlers = new Set([negate, table.negate]);
console.log(negate(0), negate(negate(4)), [1, 2].map(negate));
console.log(handlers.size, handlers.has(negate), negate.name, negate.length);
export {};
