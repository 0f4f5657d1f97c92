class Point {
  constructor(
    public x: number,
    public y: number,
  ) {}
  sum() {
    return this.x + this.y;
  }
}
export const Spot = Point;
