// A choice by class holds only while no other code has seen the object, and `instanceof` means what it says.
// options: {"auto":true}
// expect: kept size
class Square {
  size(scale: number) {
    return scale;
  }
}
class Disc {
  size(scale: number) {
    return 3 * scale;
  }
}
class Anything {
  static [Symbol.hasInstance]() {
    console.log("asked");
    return true;
  }
  size(scale: number) {
    return -scale;
  }
}
/* @inline never */
function turn(shape: object) {
  Object.setPrototypeOf(shape, shape instanceof Disc ? Square.prototype : Disc.prototype);
  return 2;
}
/* @inline never */
function subject(n: number) {
  for (let i = 0; i < n; i++) {
    const turned = i % 2 ? new Square() : new Disc();
    console.log(turned.size(turn(turned)), turned.size(5));
    const odd = i % 2 ? new Anything() : new Disc();
    console.log(odd.size(7));
  }
}
subject(2);
export {};
