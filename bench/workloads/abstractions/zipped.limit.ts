const xs = Float64Array.from({ length: 200 }, (_, i) => i / 200);
const ys = Float64Array.from(xs, (x, i) => 3 * x + 1 + ((i * 7) % 5) / 50);
const weights = Array.from(xs, (_, i) => 0.5 + (i % 3) / 4);

export function run(n: number): number {
  const errors = new Float64Array(xs.length);
  let slope = 0;
  let offset = 0;
  for (let round = 0; round < n; round++) {
    for (let i = 0; i < xs.length; i++) errors[i] = slope * xs[i] + offset - ys[i];
    let slopeChange = 0;
    let offsetChange = 0;
    for (let i = 0; i < xs.length && i < errors.length && i < weights.length; i++) {
      const x = xs[i],
        error = errors[i],
        weight = weights[i];
      slopeChange += weight * error * x;
      offsetChange += weight * error;
    }
    slope -= slopeChange / 400;
    offset -= offsetChange / 400;
  }
  return slope + offset;
}
