// The receiver and an argument may be one object, so a field is read again after a write.
// expect: inlined turnBy
/* @frozen */
class Pair {
  constructor(
    public a: number,
    public b: number,
  ) {}
  turnBy(other: Pair) {
    this.a = this.a * other.a - this.b * other.b;
    this.b = this.a * other.b + this.b * other.a;
    return this;
  }
}
/* @inline never */
function subject(first: Pair, second: Pair) {
  const local = new Pair(1, 2);
  const alias = local;
  return [first.turnBy(second).b, local.turnBy(alias).b];
}
const one = new Pair(2, 3);
console.log(subject(one, one), subject(new Pair(2, 3), new Pair(2, 3)));
export {};
