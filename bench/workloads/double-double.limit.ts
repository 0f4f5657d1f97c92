// Counts Mandelbrot iterations at n points in double-double arithmetic (about 106 bits).

function orbit(cx: number, cy: number): number {
  let xh = 0,
    xl = 0,
    yh = 0,
    yl = 0;
  let count = 0;
  for (; count < 64; count++) {
    const xxProduct = xh * xh;
    const xxScaledA = 134217729 * xh;
    const xxAh = xxScaledA - (xxScaledA - xh),
      xxAl = xh - xxAh;
    const xxScaledB = 134217729 * xh;
    const xxBh = xxScaledB - (xxScaledB - xh),
      xxBl = xh - xxBh;
    const xxError = xxAh * xxBh - xxProduct + xxAh * xxBl + xxAl * xxBh + xxAl * xxBl;
    const xxTail = xxError + (xh * xl + xl * xh);
    const xxh = xxProduct + xxTail;
    const xxl = xxTail - (xxh - xxProduct);

    const yyProduct = yh * yh;
    const yyScaledA = 134217729 * yh;
    const yyAh = yyScaledA - (yyScaledA - yh),
      yyAl = yh - yyAh;
    const yyScaledB = 134217729 * yh;
    const yyBh = yyScaledB - (yyScaledB - yh),
      yyBl = yh - yyBh;
    const yyError = yyAh * yyBh - yyProduct + yyAh * yyBl + yyAl * yyBh + yyAl * yyBl;
    const yyTail = yyError + (yh * yl + yl * yh);
    const yyh = yyProduct + yyTail;
    const yyl = yyTail - (yyh - yyProduct);

    if (xxh + yyh > 4) break;

    const xyProduct = xh * yh;
    const xyScaledA = 134217729 * xh;
    const xyAh = xyScaledA - (xyScaledA - xh),
      xyAl = xh - xyAh;
    const xyScaledB = 134217729 * yh;
    const xyBh = xyScaledB - (xyScaledB - yh),
      xyBl = yh - xyBh;
    const xyError = xyAh * xyBh - xyProduct + xyAh * xyBl + xyAl * xyBh + xyAl * xyBl;
    const xyTail = xyError + (xh * yl + xl * yh);
    const xyh = xyProduct + xyTail;
    const xyl = xyTail - (xyh - xyProduct);

    const negatedH = -yyh;
    const dSum = xxh + negatedH;
    const dPart = dSum - xxh;
    const dTail = xxh - (dSum - dPart) + (negatedH - dPart) + (xxl + -yyl);
    const dh = dSum + dTail;
    const dl = dTail - (dh - dSum);

    const xSum = dh + cx;
    const xPart = xSum - dh;
    const xTail = dh - (xSum - xPart) + (cx - xPart) + (dl + 0);
    xh = xSum + xTail;
    xl = xTail - (xh - xSum);

    const doubledH = 2 * xyh;
    const ySum = doubledH + cy;
    const yPart = ySum - doubledH;
    const yTail = doubledH - (ySum - yPart) + (cy - yPart) + (2 * xyl + 0);
    yh = ySum + yTail;
    yl = yTail - (yh - ySum);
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
