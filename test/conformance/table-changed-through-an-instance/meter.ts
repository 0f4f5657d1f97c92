const RATES = [1, 2];
class Meter {
  static rates = RATES;
}
const twice = (n: number) => n * 2;
export const meter = new Meter();
/* @inline never */
export function read() {
  return twice(RATES[0]);
}
