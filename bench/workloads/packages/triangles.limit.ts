const CORNERS = Array.from({ length: 66 }, (_, i) => [Math.sin(i) + 0.5, Math.cos(i * 1.7) + 0.5, (i % 5) + 1.5]);
const EYE = [0.5, 0.5, -1.5];
const DIRECTION = [0.01, 0.02, 0.99];

export function run(n: number): number {
  let checksum = 0;
  for (let i = 0; i < n; i++) {
    const a = CORNERS[i & 63],
      b = CORNERS[(i & 63) + 1];
    const firstX = b[0] - a[0],
      firstY = b[1] - a[1],
      firstZ = b[2] - a[2];
    const c = CORNERS[(i & 63) + 2];
    const secondX = c[0] - a[0],
      secondY = c[1] - a[1],
      secondZ = c[2] - a[2];
    const x = firstY * secondZ - firstZ * secondY,
      y = firstZ * secondX - firstX * secondZ,
      z = firstX * secondY - firstY * secondX;
    checksum +=
      ((a[0] - EYE[0]) * x + (a[1] - EYE[1]) * y + (a[2] - EYE[2]) * z) /
      (DIRECTION[0] * x + DIRECTION[1] * y + DIRECTION[2] * z);
  }
  return checksum;
}
