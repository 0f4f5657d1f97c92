// A scratch object that is always filled before it is read becomes variables.
// expect: inlined set, length, x, y
// options: {"auto":true,"trust":"types"}
class Vec {
  constructor(
    public x: number,
    public y: number,
  ) {}
  set(x: number, y: number) {
    this.x = x;
    this.y = y;
    return this;
  }
  length() {
    return Math.hypot(this.x, this.y);
  }
}
const temp = new Vec(0, 0);
/* @inline never */
function subject(a: number, b: number) {
  if (a > b) temp.set(a, b);
  else temp.set(b, 1);
  return temp.length();
}
console.log(subject(3, 4), subject(4, 3));
export {};
