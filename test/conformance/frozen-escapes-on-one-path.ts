// An object that is stored on one path keeps its class, its key order, its identity and its later changes.
// expect: inlined grow
/* @frozen */
class Size {
  constructor(
    public width: number,
    public height: number,
  ) {}
  grow(by: number) {
    this.width += by;
    return this;
  }
}
const kept: Size[] = [];
/* @inline never */
function subject(n: number) {
  const size = new Size(n, 2).grow(1);
  if (n > 1) kept.push(size, size);
  size.grow(10);
  return size.width * size.height;
}
console.log(subject(1), subject(2), kept, kept[0] === kept[1], kept[0] instanceof Size);
export {};
