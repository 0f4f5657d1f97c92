// An alias, a field that holds the class, a method used as a callback, and a helper that only looks at it are no reasons to give it up.
// expect: inlined V, Local, Vec, length, unit
// options: {"auto": true}
class Vec {
  constructor(public x: number) {}
  static from(x: number) {
    return new Vec(x);
  }
  length() {
    return Math.abs(this.x);
  }
  async *[Symbol.asyncIterator]() {
    yield this.x;
  }
}
class Scale {
  static unit(n: number) {
    return n * 2;
  }
}
const V = Vec;
const { Scaling } = { Scaling: Scale };
class Pool {
  type = Vec;
  make() {
    return new this.type(0);
  }
}
/* @inline never */
function isOne(value: unknown, kind: typeof Vec) {
  return value instanceof kind && value.constructor === kind && kind.name;
}
/* @inline never */
function subject(turns: number) {
  const Local = V;
  let total = 0;
  for (let i = 0; i < turns; i++)
    total += new V(-i).length() + new Local(i).length() + new Vec(1).length() + Scaling.unit(i);
  return total;
}
console.log(subject(3), isOne(new Pool().make(), Vec));
export const more = (list: number[]) => [...list.map(Vec.from), Vec.from(1)];
