// An async function gives a promise, and its exceptions go to that promise.
// expect: refused TS9900011
/* @inline always */
async function later(n: number) {
  return n;
}
console.log(later(1) instanceof Promise);
export {};
