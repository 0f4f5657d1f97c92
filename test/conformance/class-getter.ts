// A getter's body must run once per read, on a receiver evaluated once, and not at all when an optional chain stops.
// expect: inlined spanWidth
class Span {
  reads = 0;
  constructor(
    public low: number,
    public high: number,
  ) {}
  /* @inline always */
  get spanWidth(): number {
    this.reads++;
    if (this.high < this.low) return 0;
    return this.high - this.low;
  }
}
const spans = [new Span(1, 4), new Span(9, 2)];
let index = 0;
console.log(spans[index++].spanWidth, spans[index++].spanWidth, index);
spans[0].spanWidth;
for (const span of [spans[0], undefined]) console.log(span?.spanWidth);
console.log(spans[0].reads, spans[1].reads);
export {};
