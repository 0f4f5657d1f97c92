class Vector2 {
  x: number;
  y: number;
  constructor(x = 0, y = 0) {
    this.x = x;
    this.y = y;
  }
}

interface Knot {
  position: Vector2;
  velocity: Vector2;
}

export function run(n: number): number {
  const rope: Knot[] = [];
  for (let k = 0; k < 32; k++) rope.push({ position: new Vector2(k + 0.5, 0.25), velocity: new Vector2(0.01, 0.01) });
  for (let step = 0; step < n; step++) {
    for (let k = 1; k < rope.length; k++) {
      const { position, velocity } = rope[k];
      const before = rope[k - 1];
      let x = before.position.x - position.x,
        y = before.position.y - position.y;
      let length = Math.sqrt(x * x + y * y);
      let inverse = 1 / (length || 1),
        stiffness = (length - 1) * 40;
      let forceX = 0 + (x * inverse * stiffness + (before.velocity.x - velocity.x) * 0.3);
      let forceY = -9.8 + (y * inverse * stiffness + (before.velocity.y - velocity.y) * 0.3);
      if (k + 1 < rope.length) {
        const after = rope[k + 1];
        x = after.position.x - position.x;
        y = after.position.y - position.y;
        length = Math.sqrt(x * x + y * y);
        inverse = 1 / (length || 1);
        stiffness = (length - 1) * 40;
        forceX += x * inverse * stiffness + (after.velocity.x - velocity.x) * 0.3;
        forceY += y * inverse * stiffness + (after.velocity.y - velocity.y) * 0.3;
      }
      velocity.x += forceX * 0.001;
      velocity.y += forceY * 0.001;
      position.x += velocity.x * 0.001;
      position.y += velocity.y * 0.001;
    }
  }
  const { x, y } = rope[31].position;
  return Math.sqrt(x * x + y * y);
}
