// A subclass leads to its base, and so to the prototype of that.
// expect: same
// options: {"auto": true}
class A {
  constructor(public x: number) {}
  value() {
    return this.x;
  }
}
class B extends A {}
Object.getPrototypeOf(B).prototype.value = () => -1;
function subject(n: number) {
  return new A(n).value();
}
console.log(subject(3));
export {};
