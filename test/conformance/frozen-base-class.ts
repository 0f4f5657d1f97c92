// A frozen class with a base: `super` calls, and fields that are set after the base's constructor has run.
// expect: inlined Disc, area
class Shape {
  constructor(public scale: number) {
    console.log("base", this.label());
  }
  label() {
    return "shape";
  }
  area() {
    return this.scale * this.scale;
  }
}
/* @frozen */
class Disc extends Shape {
  ratio = 3;
  constructor(radius: number) {
    super(radius * 2);
  }
  override label() {
    return `disc ${this.ratio}`;
  }
  override area() {
    return (super.area() * this.ratio) / 4;
  }
}
/* @inline never */
function subject(radius: number) {
  return new Disc(radius).area();
}
console.log(subject(3));
export {};
