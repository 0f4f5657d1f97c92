/** @usableFromInline */
const tally = { made: 0 };

export function made(): number {
  return tally.made;
}

/** @frozen @inlinable */
export class Vector {
  constructor(
    public x: number,
    public y = 0,
  ) {}

  static diagonal(size: number): Vector {
    return new Vector(size, size);
  }
  plus(other: Vector): Vector {
    return new Vector(this.x + other.x, this.y + other.y);
  }
  times(factor: number): Vector {
    return new Vector(this.x * factor, this.y * factor);
  }
  dot(other: Vector): number {
    return this.x * other.x + this.y * other.y;
  }
  set length(value: number) {
    const factor = value / this.length;
    this.x *= factor;
    this.y *= factor;
  }
  get length(): number {
    return Math.sqrt(this.dot(this));
  }
  *[Symbol.iterator](): Generator<number> {
    yield this.x;
    yield this.y;
  }
  /** @export(interface) */
  describe(): string {
    return `${this.x}, ${this.y}`;
  }
}

/** @frozen @inlinable */
export class Particle extends Vector {
  private serial = ++tally.made;

  constructor(
    x: number,
    private readonly mass: number,
  ) {
    super(x, 1);
  }

  get weight(): number {
    return this.mass * 10 + this.serial;
  }
  *steps(count: number): Generator<number> {
    for (let step = 0; step < count; step++) yield this.x + step;
  }
}
