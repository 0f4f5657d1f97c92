// A marker covers only the first call of its chain, not later calls, calls in its arguments or the next statement.
// expect: inlined makeCounter; kept stepBy, startValue, showTotal
class Counter {
  constructor(public total: number) {}
  stepBy(n: number) {
    this.total += n;
    return this;
  }
}
function makeCounter(start: number) {
  console.log("make", start);
  return new Counter(start);
}
function startValue() {
  console.log("start");
  return 5;
}
function showTotal(counter: Counter) {
  console.log(counter.total);
}
const counter = /* @inline always */ makeCounter(startValue()).stepBy(2).stepBy(3);
showTotal(counter);
export {};
