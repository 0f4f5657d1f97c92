// The first value comes from the caller and may be of any kind. The later ones need not exist.
// expect: inlined moved
/* @frozen */
class Spot {
  constructor(
    public x: number,
    public y: number,
  ) {}
  moved(by: number) {
    return new Spot(this.x + by, this.y);
  }
}
/* @inline never */
function subject(spot: Spot, steps: number) {
  for (let i = 0; i < steps; i++) spot = spot.moved(i);
  spot.y++;
  return spot;
}
const start = new Spot(1, 2);
console.log(subject(start, 0) === start, subject(start, 3), start);
export {};
