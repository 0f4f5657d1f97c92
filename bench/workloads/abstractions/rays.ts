// Bounces n rays between spheres, with immutable classes that hold one another.

/* @frozen */
class Vector {
  constructor(
    readonly x: number,
    readonly y: number,
    readonly z: number,
  ) {}
  plus(other: Vector): Vector {
    return new Vector(this.x + other.x, this.y + other.y, this.z + other.z);
  }
  minus(other: Vector): Vector {
    return new Vector(this.x - other.x, this.y - other.y, this.z - other.z);
  }
  times(factor: number): Vector {
    return new Vector(this.x * factor, this.y * factor, this.z * factor);
  }
  dot(other: Vector): number {
    return this.x * other.x + this.y * other.y + this.z * other.z;
  }
  get unit(): Vector {
    return this.times(1 / Math.sqrt(this.dot(this)));
  }
}

/* @frozen */
class Ray {
  constructor(
    readonly origin: Vector,
    readonly direction: Vector,
  ) {}
  at(distance: number): Vector {
    return this.origin.plus(this.direction.times(distance));
  }
  reflected(point: Vector, normal: Vector): Ray {
    return new Ray(point, this.direction.minus(normal.times(2 * this.direction.dot(normal))));
  }
}

/* @frozen */
class Sphere {
  constructor(
    readonly centre: Vector,
    readonly radius: number,
  ) {}
  distanceAlong(ray: Ray): number | undefined {
    const offset = this.centre.minus(ray.origin);
    const along = offset.dot(ray.direction);
    const discriminant = along * along - offset.dot(offset) + this.radius * this.radius;
    if (discriminant < 0) return undefined;
    return along - Math.sqrt(discriminant);
  }
  normalAt(point: Vector): Vector {
    return point.minus(this.centre).unit;
  }
}

const SPHERES = [
  new Sphere(new Vector(0.1, -100.5, 3.5), 99.5),
  new Sphere(new Vector(-1.3, -0.2, 3.2), 0.8),
  new Sphere(new Vector(0.4, 0.1, 4.1), 1.1),
  new Sphere(new Vector(1.6, -0.5, 2.7), 0.5),
];
const LIGHT = new Vector(-4.5, 6.5, -1.5);

function trace(u: number, v: number): number {
  let ray = new Ray(new Vector(0.05, 0.25, -0.5), new Vector(u, v, 1).unit);
  let brightness = 0;
  for (let weight = 1; weight > 0.2; weight *= 0.5) {
    let nearest = Infinity;
    let hit: Sphere | undefined;
    for (const sphere of SPHERES) {
      const distance = sphere.distanceAlong(ray);
      if (distance !== undefined && distance > 1e-6 && distance < nearest) {
        nearest = distance;
        hit = sphere;
      }
    }
    if (hit === undefined) return brightness + weight * 0.2 * (ray.direction.y + 1);
    const point = ray.at(nearest);
    const normal = hit.normalAt(point);
    brightness += weight * Math.max(0, normal.dot(LIGHT.minus(point).unit));
    ray = ray.reflected(point, normal);
  }
  return brightness;
}

export function run(n: number): number {
  let checksum = 0;
  for (let i = 0; i < n; i++) checksum += trace((i & 255) / 256 - 0.5, i / n - 0.5);
  return checksum;
}
