class Vector {
  constructor(
    readonly x: number,
    readonly y: number,
    readonly z: number,
  ) {}
}
class Sphere {
  constructor(
    readonly centre: Vector,
    readonly radius: number,
  ) {}
}

const SPHERES = [
  new Sphere(new Vector(0.1, -100.5, 3.5), 99.5),
  new Sphere(new Vector(-1.3, -0.2, 3.2), 0.8),
  new Sphere(new Vector(0.4, 0.1, 4.1), 1.1),
  new Sphere(new Vector(1.6, -0.5, 2.7), 0.5),
];
const LIGHT = new Vector(-4.5, 6.5, -1.5);

function trace(u: number, v: number): number {
  let originX = 0.05,
    originY = 0.25,
    originZ = -0.5;
  const factor = 1 / Math.sqrt(u * u + v * v + 1);
  let directionX = u * factor,
    directionY = v * factor,
    directionZ = factor;
  let brightness = 0;
  for (let weight = 1; weight > 0.2; weight *= 0.5) {
    let nearest = Infinity;
    let hit: Sphere | undefined;
    for (let k = 0; k < SPHERES.length; k++) {
      const sphere = SPHERES[k];
      const centre = sphere.centre;
      const x = centre.x - originX,
        y = centre.y - originY,
        z = centre.z - originZ;
      const along = x * directionX + y * directionY + z * directionZ;
      const discriminant = along * along - (x * x + y * y + z * z) + sphere.radius * sphere.radius;
      if (discriminant < 0) continue;
      const distance = along - Math.sqrt(discriminant);
      if (distance > 1e-6 && distance < nearest) {
        nearest = distance;
        hit = sphere;
      }
    }
    if (hit === undefined) return brightness + weight * 0.2 * (directionY + 1);
    originX += directionX * nearest;
    originY += directionY * nearest;
    originZ += directionZ * nearest;
    const centre = hit.centre;
    const outX = originX - centre.x,
      outY = originY - centre.y,
      outZ = originZ - centre.z;
    const outFactor = 1 / Math.sqrt(outX * outX + outY * outY + outZ * outZ);
    const normalX = outX * outFactor,
      normalY = outY * outFactor,
      normalZ = outZ * outFactor;
    const lightX = LIGHT.x - originX,
      lightY = LIGHT.y - originY,
      lightZ = LIGHT.z - originZ;
    const lightFactor = 1 / Math.sqrt(lightX * lightX + lightY * lightY + lightZ * lightZ);
    brightness +=
      weight *
      Math.max(
        0,
        normalX * (lightX * lightFactor) + normalY * (lightY * lightFactor) + normalZ * (lightZ * lightFactor),
      );
    const twice = 2 * (directionX * normalX + directionY * normalY + directionZ * normalZ);
    directionX -= normalX * twice;
    directionY -= normalY * twice;
    directionZ -= normalZ * twice;
  }
  return brightness;
}

export function run(n: number): number {
  let checksum = 0;
  for (let i = 0; i < n; i++) checksum += trace((i & 255) / 256 - 0.5, i / n - 0.5);
  return checksum;
}
