// Counts Mandelbrot iterations at n points in double-double arithmetic (about 106 bits).

type Pair = [high: number, low: number];

const SPLITTER = 134217729; // 2^27 + 1
const MAX_ITERATIONS = 64;

// The rounded sum and its exact error.
/* @inline always */
function twoSum(a: number, b: number): Pair {
  const sum = a + b;
  const part = sum - a;
  return [sum, a - (sum - part) + (b - part)];
}

// The same, given |a| >= |b|.
/* @inline always */
function quickTwoSum(a: number, b: number): Pair {
  const sum = a + b;
  return [sum, b - (sum - a)];
}

// Two halves of at most 26 bits, whose products are exact.
/* @inline always */
function split(a: number): Pair {
  const scaled = SPLITTER * a;
  const high = scaled - (scaled - a);
  return [high, a - high];
}

// The rounded product and its exact error.
/* @inline always */
function twoProduct(a: number, b: number): Pair {
  const product = a * b;
  const [ah, al] = split(a);
  const [bh, bl] = split(b);
  return [product, ah * bh - product + ah * bl + al * bh + al * bl];
}

/* @inline always */
function add(xh: number, xl: number, yh: number, yl: number): Pair {
  const [sum, error] = twoSum(xh, yh);
  return quickTwoSum(sum, error + (xl + yl));
}

/* @inline always */
function multiply(xh: number, xl: number, yh: number, yl: number): Pair {
  const [product, error] = twoProduct(xh, yh);
  return quickTwoSum(product, error + (xh * yl + xl * yh));
}

function orbit(cx: number, cy: number): number {
  let xh = 0,
    xl = 0,
    yh = 0,
    yl = 0;
  let count = 0;
  for (; count < MAX_ITERATIONS; count++) {
    const [xxh, xxl] = multiply(xh, xl, xh, xl);
    const [yyh, yyl] = multiply(yh, yl, yh, yl);
    if (xxh + yyh > 4) break;
    const [xyh, xyl] = multiply(xh, xl, yh, yl);
    const [dh, dl] = add(xxh, xxl, -yyh, -yyl);
    [xh, xl] = add(dh, dl, cx, 0);
    [yh, yl] = add(2 * xyh, 2 * xyl, cy, 0);
  }
  // The low parts are scaled up so that they show in the result.
  return count + (xl + yl) * 1e16;
}

export function run(n: number): number {
  let checksum = 0;
  for (let i = 0; i < n; i++) {
    const cx = -2 + 2.5 * ((i * 0.7548776662466927) % 1);
    const cy = -1.25 + 2.5 * ((i * 0.5698402909980532) % 1);
    checksum += orbit(cx, cy);
  }
  return checksum;
}
