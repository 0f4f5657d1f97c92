// A constructor that stores `this`, closes over it or returns another object.
// expect: same
const all: object[] = [];
/* @frozen */
class Listed {
  constructor(public n: number) {
    all.push(this);
  }
}
/* @frozen */
class Counter {
  n = 0;
  tick = () => ++this.n;
}
/* @frozen */
class Interned {
  static zero: Interned | undefined;
  constructor(public n: number) {
    if (n === 0) return (Interned.zero ??= this);
  }
}
const listed = new Listed(1);
listed.n = 5;
const counter = new Counter();
const { tick } = counter;
tick();
new Interned(0).n += 7;
console.log(all, counter.n, new Interned(0).n, new Interned(1).n);
export {};
