// Steps a rope of springs n times, with a mutable vector whose methods return `this`.

/* @frozen */
class Vector2 {
  x: number;
  y: number;
  constructor(x = 0, y = 0) {
    this.x = x;
    this.y = y;
  }
  clone(): Vector2 {
    return new Vector2(this.x, this.y);
  }
  add(other: Vector2): this {
    this.x += other.x;
    this.y += other.y;
    return this;
  }
  sub(other: Vector2): this {
    this.x -= other.x;
    this.y -= other.y;
    return this;
  }
  scale(factor: number): this {
    this.x *= factor;
    this.y *= factor;
    return this;
  }
  length(): number {
    return Math.sqrt(this.x * this.x + this.y * this.y);
  }
  normalize(): this {
    return this.scale(1 / (this.length() || 1));
  }
}

interface Knot {
  position: Vector2;
  velocity: Vector2;
}

function pull(from: Knot, to: Knot): Vector2 {
  const span = to.position.clone().sub(from.position);
  const stretch = span.length() - 1;
  const drag = to.velocity.clone().sub(from.velocity).scale(0.3);
  return span
    .normalize()
    .scale(stretch * 40)
    .add(drag);
}

export function run(n: number): number {
  const rope: Knot[] = [];
  for (let k = 0; k < 32; k++) rope.push({ position: new Vector2(k + 0.5, 0.25), velocity: new Vector2(0.01, 0.01) });
  for (let step = 0; step < n; step++) {
    for (let k = 1; k < rope.length; k++) {
      const knot = rope[k];
      const force = new Vector2(0, -9.8).add(pull(knot, rope[k - 1]));
      if (k + 1 < rope.length) force.add(pull(knot, rope[k + 1]));
      knot.velocity.add(force.scale(0.001));
      knot.position.add(knot.velocity.clone().scale(0.001));
    }
  }
  return rope[31].position.length();
}
