// A receiver must be evaluated once and before the arguments, and a null one must throw even if the body ignores it.
// expect: inlined scaledArea, twice
class Tile {
  constructor(
    public width: number,
    public height: number,
  ) {}
  /* @inline always */
  scaledArea(factor: number): number {
    return this.width * this.height * factor;
  }
  /* @inline always */
  twice(n: number): number {
    return n * 2;
  }
}
let current = new Tile(2, 3);
function pick() {
  console.log("pick");
  return current;
}
function replace(size: number) {
  console.log("replace");
  current = new Tile(size, size);
  return 1;
}
console.log(pick().scaledArea(replace(10)));
console.log(current.scaledArea(replace(20)));
for (const tile of [current, null as unknown as Tile]) {
  try {
    console.log(tile.twice(replace(4)));
  } catch (error) {
    console.log((error as Error).name);
  }
}
export {};
