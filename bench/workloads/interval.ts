// Encloses the values of a polynomial at n points, in interval arithmetic with outward rounding.

interface Interval {
  lo: number;
  hi: number;
}

// Just over half a unit in the last place, so that adding it rounds to the neighbouring double.
const STEP = 1.1102230246251568e-16; // 2^-53 + 2^-105
const LEAST = 5e-324;

// The Taylor series of exp(-x), highest degree first.
const COEFFICIENTS = new Float64Array([1 / 40320, -1 / 5040, 1 / 720, -1 / 120, 1 / 24, -1 / 6, 1 / 2, -1, 1]);

/* @inline always */
function nextUp(x: number): number {
  return x + (Math.abs(x) * STEP + LEAST);
}

/* @inline always */
function nextDown(x: number): number {
  return x - (Math.abs(x) * STEP + LEAST);
}

/* @inline always */
function outward(lo: number, hi: number): Interval {
  return { lo: nextDown(lo), hi: nextUp(hi) };
}

/* @inline always */
function around(x: number): Interval {
  return outward(x, x);
}

/* @inline always */
function add(a: Interval, b: Interval): Interval {
  return outward(a.lo + b.lo, a.hi + b.hi);
}

/* @inline always */
function multiply(a: Interval, b: Interval): Interval {
  const p = a.lo * b.lo,
    q = a.lo * b.hi,
    r = a.hi * b.lo,
    s = a.hi * b.hi;
  return outward(Math.min(p, q, r, s), Math.max(p, q, r, s));
}

/* @inline always */
function width(a: Interval): number {
  return a.hi - a.lo;
}

export function run(n: number): number {
  let checksum = 0;
  for (let i = 0; i < n; i++) {
    const x = around(-2 + (4 * i) / n);
    let y = around(COEFFICIENTS[0]);
    for (let k = 1; k < COEFFICIENTS.length; k++) {
      y = add(multiply(y, x), around(COEFFICIENTS[k]));
    }
    // The width is scaled up so that every rounding shows in the result.
    checksum += y.lo + width(y) * 1e15;
  }
  return checksum;
}
