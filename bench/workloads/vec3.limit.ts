// Traces n rays through a scene of reflecting spheres and sums their brightness.

interface Vec3 {
  x: number;
  y: number;
  z: number;
}

interface Sphere {
  centre: Vec3;
  radius: number;
}

const SPHERES: Sphere[] = [
  { centre: { x: 0.1, y: -100.5, z: 3.5 }, radius: 99.5 },
  { centre: { x: -1.3, y: -0.2, z: 3.2 }, radius: 0.8 },
  { centre: { x: 0.4, y: 0.1, z: 4.1 }, radius: 1.1 },
  { centre: { x: 1.6, y: -0.5, z: 2.7 }, radius: 0.5 },
  { centre: { x: -0.1, y: -0.7, z: 2.1 }, radius: 0.3 },
];
const EYE: Vec3 = { x: 0.05, y: 0.25, z: -0.5 };
const LIGHT: Vec3 = { x: -4.5, y: 6.5, z: -1.5 };

function trace(u: number, v: number): number {
  let originX = EYE.x,
    originY = EYE.y,
    originZ = EYE.z;
  const factor = 1 / Math.sqrt(u * u + v * v + 1);
  let directionX = u * factor,
    directionY = v * factor,
    directionZ = factor;
  let brightness = 0;
  let weight = 1;
  for (let bounce = 0; bounce < 3; bounce++) {
    let nearest = Infinity;
    let hit: Sphere | undefined = undefined;
    for (let k = 0; k < SPHERES.length; k++) {
      const sphere = SPHERES[k];
      const centre = sphere.centre;
      const offsetX = centre.x - originX,
        offsetY = centre.y - originY,
        offsetZ = centre.z - originZ;
      const along = offsetX * directionX + offsetY * directionY + offsetZ * directionZ;
      const discriminant =
        along * along - (offsetX * offsetX + offsetY * offsetY + offsetZ * offsetZ) + sphere.radius * sphere.radius;
      const distance = discriminant < 0 ? -1 : along - Math.sqrt(discriminant);
      if (distance > 1e-6 && distance < nearest) {
        nearest = distance;
        hit = SPHERES[k];
      }
    }
    if (hit === undefined) return brightness + weight * 0.2 * (directionY + 1);

    originX = originX + directionX * nearest;
    originY = originY + directionY * nearest;
    originZ = originZ + directionZ * nearest;
    const hitCentre = hit.centre;
    const outX = originX - hitCentre.x,
      outY = originY - hitCentre.y,
      outZ = originZ - hitCentre.z;
    const outFactor = 1 / Math.sqrt(outX * outX + outY * outY + outZ * outZ);
    const normalX = outX * outFactor,
      normalY = outY * outFactor,
      normalZ = outZ * outFactor;
    const lightX = LIGHT.x - originX,
      lightY = LIGHT.y - originY,
      lightZ = LIGHT.z - originZ;
    const lightFactor = 1 / Math.sqrt(lightX * lightX + lightY * lightY + lightZ * lightZ);
    const toLightX = lightX * lightFactor,
      toLightY = lightY * lightFactor,
      toLightZ = lightZ * lightFactor;
    brightness += weight * Math.max(0, normalX * toLightX + normalY * toLightY + normalZ * toLightZ);
    const twice = 2 * (directionX * normalX + directionY * normalY + directionZ * normalZ);
    directionX = directionX - normalX * twice;
    directionY = directionY - normalY * twice;
    directionZ = directionZ - normalZ * twice;
    weight *= 0.5;
  }
  return brightness;
}

export function run(n: number): number {
  let checksum = 0;
  for (let i = 0; i < n; i++) checksum += trace((i & 255) / 256 - 0.5, i / n - 0.5);
  return checksum;
}
