// neighbours.ts on the npm package nextafter.
import nextafter from "nextafter";

export function run(n: number): number {
  let seed = 1;
  let lower = 0;
  let upper = 0;
  for (let i = 0; i < n; i++) {
    seed = (Math.imul(seed, 1664525) + 1013904223) | 0;
    lower = nextafter(lower + seed * 1e-9, -Infinity);
    upper = nextafter(upper + seed * 1e-9, Infinity);
  }
  return upper - lower;
}
