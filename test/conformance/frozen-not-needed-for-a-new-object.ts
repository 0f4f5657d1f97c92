// With no marker, the class of `new Square` is known, and that of a parameter is not.
// expect: inlined Square, side; kept area
// options: {"auto":true}
class Square {
  constructor(public size: number) {}
  side() {
    return this.size;
  }
  area() {
    return this.size * this.size;
  }
}
class Hollow extends Square {
  override area() {
    return 0;
  }
}
/* @inline never */
function subject(other: Square, n: number) {
  let total = 0;
  for (let i = 0; i < n; i++) total += new Square(i).side() + other.area();
  return total;
}
console.log(subject(new Square(2), 3), subject(new Hollow(2), 3));
export {};
