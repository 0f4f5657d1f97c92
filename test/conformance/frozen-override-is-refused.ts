// expect: refused TS9900014
/* @frozen */
class Base {
  size() {
    return 1;
  }
}
class Derived extends Base {
  override size() {
    return 2;
  }
}
const measure = (item: Base) => item.size();
console.log(measure(new Derived()));
export {};
