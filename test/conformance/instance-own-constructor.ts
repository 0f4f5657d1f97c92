// `new this.constructor(...)` makes the class of the receiver.
// expect: inlined Tally, next; without objects
// options: {"auto":true}
class Tally {
  constructor(public n: number) {}
  next(): Tally {
    return new (this.constructor as typeof Tally)(this.n + 1);
  }
}
/* @frozen */
class Open {
  constructor(public n: number) {}
  copy() {
    return new (this.constructor as typeof Open)(this.n);
  }
}
class Sub extends Open {}
/* @inline never */
function subject(n: number) {
  return new Tally(n).next().next().n;
}
/* @inline never */
function copied(value: Open) {
  return value.copy();
}
console.log(subject(1), copied(new Sub(1)));
export {};
