// Long-lived, mutable objects. Under target ES2022 each field starts as undefined, and V8 then boxes every number stored in it.
class Moon {
  x: number;
  y: number;
  constructor(
    public mass: number,
    public vx: number,
    public vy: number,
    angle: number,
  ) {
    this.x = Math.cos(angle) * (3 + mass);
    this.y = Math.sin(angle) * (3 + mass);
  }
}

export function run(n: number): number {
  const moons = Array.from({ length: 8 }, (_, i) => new Moon(0.5 + i / 4, 0.01 * i + 0.1, 0.2 - 0.03 * i, i + 0.5));
  for (let step = 0; step < n; step++) {
    for (let i = 0; i < moons.length; i++) {
      const a = moons[i];
      for (let j = i + 1; j < moons.length; j++) {
        const b = moons[j];
        const dx = a.x - b.x;
        const dy = a.y - b.y;
        const pull = 0.01 / (dx * dx + dy * dy + 0.1);
        a.vx -= dx * b.mass * pull;
        a.vy -= dy * b.mass * pull;
        b.vx += dx * a.mass * pull;
        b.vy += dy * a.mass * pull;
      }
      a.x += a.vx * 0.01;
      a.y += a.vy * 0.01;
    }
  }
  return moons[0].x + moons[7].y;
}
