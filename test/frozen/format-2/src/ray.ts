import { Vector } from "./vector.js";

/** @frozen @inlinable */
export class Ray {
  constructor(
    readonly origin: Vector,
    readonly direction: Vector,
  ) {}

  at(distance: number): Vector {
    return this.origin.plus(this.direction.times(distance));
  }
}

/** @inlinable */
export function mirror(vector: Vector): Vector {
  return vector.times(-1);
}

const limits = [9];

/** @frozen */
export class Gauge {
  level = limits[0];

  /** @inlinable */
  doubled(): number {
    return this.level * 2;
  }
}
