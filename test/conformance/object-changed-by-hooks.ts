// Arithmetic, `instanceof`, a getter and `super` each hand an object to a function with no call in sight.
// expect: same
// options: {"auto": true}
type Ops = { step(n: number): number };
const other = (n: number) => n * 100;
function swap(this: Ops) {
  this.step = other;
  return 0;
}
const Converted = { step: (n: number) => n + 1, valueOf: swap };
const Asked = { step: (n: number) => n + 1 };
const Read = {
  step: (n: number) => n + 1,
  get swapped() {
    return swap.call(this);
  },
};
const Inheriting = {
  step: (n: number) => n + 1,
  swap() {
    super.step = other;
  },
};
class Checker {
  static [Symbol.hasInstance](ops: Ops) {
    return !swap.call(ops);
  }
}
export function change() {
  return [+Converted, Asked instanceof Checker, Read.swapped, Inheriting.swap()];
}
[0].forEach(change);
for (let i = 1; i < 3; i++) console.log(Converted.step(i), Asked.step(i), Read.step(i), Inheriting.step(i));
