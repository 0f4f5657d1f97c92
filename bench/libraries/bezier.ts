// bezier-js: lengths, projections, bounding boxes, offsets and intersections of cubic curves.
// @ts-expect-error: the package has no types
import { Bezier } from "bezier-js";

export function run(n: number): number {
  let seed = 1;
  const random = () => ((seed = (seed * 16807) % 2147483647) / 2147483647) * 100;
  let sum = 0;
  for (let round = 0; round < n; round++) {
    const a = new Bezier(0, random(), 60, random() * 2, 140, random() * 2, 200, random());
    const b = new Bezier(random() + 50, -20, random() * 2, 60, random() * 2, 140, random() + 50, 220);
    sum += a.length() + a.bbox().y.size + a.intersects(b).length;
    for (let i = 0; i < 5; i++)
      sum += a.project({ x: random(), y: random() }).d + a.normal(i / 5).x + b.curvature(i / 5).k;
    for (const piece of a.offset(4)) sum += piece.get(0.5).x;
  }
  return sum;
}
