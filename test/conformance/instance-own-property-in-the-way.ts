// Once other code has seen an instance, or a key is written on it, it may have its own property in a method's place.
// expect: same
// options: {"auto":true}
class Meter {
  constructor(public level: number) {}
  read() {
    return this.level;
  }
}
class Gauge {
  constructor(public level: number) {}
  read() {
    return -this.level;
  }
}
/* @inline never */
function spy(meter: Meter) {
  meter.read = () => 99;
}
/* @inline never */
function pass(meter: Meter) {
  return meter;
}
function handed(n: number) {
  const meter = new Meter(n);
  let total = 0;
  for (let turn = 0; turn < 2; turn++) {
    total += meter.read();
    spy(meter);
  }
  return total;
}
function written(n: number) {
  const meter = new Meter(n);
  meter.read = () => 7;
  return meter.read();
}
function either(n: number) {
  const meter = n > 1 ? new Meter(n) : new Gauge(n);
  return meter.read();
}
function fromOutside(n: number) {
  const meter = n > 1 ? new Meter(n) : pass(new Gauge(n));
  return meter.read();
}
function missing(n: number) {
  const meter = n > 1 ? new Meter(n) : undefined;
  try {
    return meter!.read();
  } catch (error) {
    return error instanceof TypeError;
  }
}
console.log(handed(1), written(1), either(1), either(2), fromOutside(1), fromOutside(2), missing(1), missing(2));
export {};
