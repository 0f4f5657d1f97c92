// Draws n frames of a turning globe and of a world map, and measures the regions on them.
import { geoArea, geoCentroid, geoCircle, geoEqualEarth, geoGraticule, geoOrthographic, geoPath } from "d3-geo";

const GRID = geoGraticule().step([30, 30])();
const REGIONS = Array.from({ length: 12 }, (_, i) =>
  geoCircle()
    .center([i * 47 - 180, Math.sin(i * 2) * 70])
    .radius(8 + i * 3)(),
);

export function run(n: number): number {
  let checksum = 0;
  const canvas = {
    moveTo: (x: number, y: number): void => void (checksum += x - y),
    lineTo: (x: number, y: number): void => void (checksum += x + y / 3),
    closePath: (): void => void checksum++,
  };
  for (let frame = 0; frame < n; frame++) {
    for (const projection of [geoOrthographic(), geoEqualEarth()]) {
      const draw = geoPath(projection.rotate([20 + frame * 25, -15]), canvas);
      for (const shape of [GRID, ...REGIONS]) draw(shape);
    }
    for (const region of REGIONS) checksum += geoArea(region) + geoCentroid(region)[0];
  }
  return checksum;
}
