export class Vector {
  /** @usableFromInline */
  scale = 2;

  constructor(readonly x: number) {}

  /** @inlinable */
  static of(x: number): Vector {
    return new Vector(x);
  }

  /** @inline always */
  dot(other: Vector): number {
    return this.x * other.x * this.scale;
  }

  /** @inline always */
  get size(): number {
    return Math.abs(this.x);
  }
}

export namespace Pool {
  /** @usableFromInline */
  let next = 0;

  /** @inlinable */
  export function take(): number {
    return ++next;
  }
}

export namespace Pool {
  /** @usableFromInline */
  const spare = [7];

  /** @inlinable */
  export function borrow(): number {
    return spare[0];
  }
}
