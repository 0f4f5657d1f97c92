// A prototype's method is not there before its assignment, and a constant object can be changed by whoever is handed it.
// expect: same
// options: {"auto":true}
interface Late {
  n: number;
  get(): number;
}
const Late = function (this: Late) {
  this.n = 1;
} as unknown as new () => Late;
function early() {
  try {
    return new Late().get();
  } catch (error) {
    return error instanceof TypeError;
  }
}
console.log(early());
Late.prototype.get = function (this: Late) {
  return this.n;
};
const Handed = { size: () => 1 };
const Written = {
  size: () => 1,
  reset() {
    this.size = () => 3;
  },
};
Object.assign(Handed, { size: () => 2 });
Written.reset();
function sizes() {
  return [Handed.size(), Written.size()];
}
console.log(early(), sizes());
export {};
