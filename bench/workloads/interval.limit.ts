// Encloses the values of a polynomial at n points, in interval arithmetic with outward rounding.

// The Taylor series of exp(-x), highest degree first.
const COEFFICIENTS = new Float64Array([1 / 40320, -1 / 5040, 1 / 720, -1 / 120, 1 / 24, -1 / 6, 1 / 2, -1, 1]);

export function run(n: number): number {
  let checksum = 0;
  for (let i = 0; i < n; i++) {
    const x = -2 + (4 * i) / n;
    const xLo = x - (Math.abs(x) * 1.1102230246251568e-16 + 5e-324);
    const xHi = x + (Math.abs(x) * 1.1102230246251568e-16 + 5e-324);
    const leading = COEFFICIENTS[0];
    let yLo = leading - (Math.abs(leading) * 1.1102230246251568e-16 + 5e-324);
    let yHi = leading + (Math.abs(leading) * 1.1102230246251568e-16 + 5e-324);
    for (let k = 1; k < COEFFICIENTS.length; k++) {
      const p = yLo * xLo,
        q = yLo * xHi,
        r = yHi * xLo,
        s = yHi * xHi;
      const least = Math.min(p, q, r, s),
        greatest = Math.max(p, q, r, s);
      const productLo = least - (Math.abs(least) * 1.1102230246251568e-16 + 5e-324);
      const productHi = greatest + (Math.abs(greatest) * 1.1102230246251568e-16 + 5e-324);
      const c = COEFFICIENTS[k];
      const cLo = c - (Math.abs(c) * 1.1102230246251568e-16 + 5e-324);
      const cHi = c + (Math.abs(c) * 1.1102230246251568e-16 + 5e-324);
      const lo = productLo + cLo,
        hi = productHi + cHi;
      yLo = lo - (Math.abs(lo) * 1.1102230246251568e-16 + 5e-324);
      yHi = hi + (Math.abs(hi) * 1.1102230246251568e-16 + 5e-324);
    }
    // The width is scaled up so that every rounding shows in the result.
    checksum += yLo + (yHi - yLo) * 1e15;
  }
  return checksum;
}
