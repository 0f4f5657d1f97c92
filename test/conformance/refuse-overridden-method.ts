// The base class's body could be pasted where the receiver is a subclass that overrides it.
// expect: refused TS9900014
class Shape {
  /* @inline always */
  corners(): number {
    return 0;
  }
}
class Square extends Shape {
  override corners(): number {
    return 4;
  }
}
const shapes: Shape[] = [new Shape(), new Square()];
for (const shape of shapes) console.log(shape.corners());
export {};
