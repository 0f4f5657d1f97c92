// A table is changed through a class's static member, a typed array's buffer, and a rest parameter.
// expect: same
// options: {"auto": true}
const RATES = [1, 2];
const BYTES = new Uint8Array([1, 2]);
const STEPS = [1, 2];
class Meter {
  static rates = RATES;
}
const twice = (n: number) => n * 2;
/* @inline never */
function clear(...tables: number[][]) {
  tables[0][0] = 0;
}
export function change(meter: Meter, key: "buffer") {
  (meter.constructor as typeof Meter).rates[0] = 10;
  new Uint8Array(BYTES[key]).fill(7);
  clear(STEPS);
}
[0].forEach(() => change(new Meter(), "buffer"));
export function read() {
  return [twice(RATES[0]), twice(BYTES[0]), twice(STEPS[0])];
}
console.log(read());
