// @flatten-js/core: distances, intersections and containment of segments, circles and polygons.
import { Circle, Point, Polygon, Segment } from "@flatten-js/core";

function star(x: number, y: number, phase: number) {
  const points: Point[] = [];
  for (let i = 0; i < 16; i++) {
    const radius = i % 2 ? 10 : 6;
    points.push(
      new Point(x + Math.cos(phase + (i * Math.PI) / 8) * radius, y + Math.sin(phase + (i * Math.PI) / 8) * radius),
    );
  }
  return new Polygon(points);
}

export function run(n: number): number {
  let seed = 1;
  const random = () => ((seed = (seed * 16807) % 2147483647) / 2147483647) * 24 - 12;
  let sum = 0;
  for (let round = 0; round < n; round++) {
    const a = star(0, 0, round * 0.1);
    const b = star(5, 3, round * 0.17 + 0.05);
    sum += a.intersect(b).length + a.area();
    for (let i = 0; i < 12; i++) {
      const s = new Segment(new Point(random(), random()), new Point(random(), random()));
      const t = new Segment(new Point(random(), random()), new Point(random(), random()));
      const c = new Circle(new Point(random(), random()), 3);
      sum += s.distanceTo(t)[0] + s.distanceTo(c)[0] + s.intersect(t).length + s.intersect(c).length;
      if (a.contains(s.start)) sum += 1;
    }
  }
  return sum;
}
