// Private names of two classes are different fields, and cannot be written outside their class.
// expect: same
// options: {"auto":true}
class Base {
  #n = 1;
  base() {
    return this.#n;
  }
  constructor() {
    this.start();
  }
  start() {}
}
class Derived extends Base {
  #n = 2;
  derived() {
    return this.#n;
  }
}
class Eager extends Base {
  #m = 3;
  override start() {
    console.log(this.#m);
  }
}
/* @inline never */
function show(value: Derived) {
  return value.derived();
}
function run() {
  const [gone, real] = [new Derived(), new Derived()];
  const sum = gone.base() * 10 + gone.derived() + real.derived() + show(real);
  try {
    return sum + new Eager().base();
  } catch (error) {
    return [sum, error instanceof TypeError];
  }
}
console.log(run());
export {};
