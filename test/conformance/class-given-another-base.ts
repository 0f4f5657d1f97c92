// `super()` runs whatever the class inherits from at that moment.
// expect: same
// options: {"auto": true}
// alone
class Base {
  x = 1;
}
class Derived extends Base {
  size() {
    return this.x;
  }
}
Object.setPrototypeOf(new Derived().constructor, function (this: Base) {
  this.x = 100;
});
for (let i = 0; i < 2; i++) console.log(new Derived().size());
export {};
