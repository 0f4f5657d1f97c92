import { Vector3 } from "three";

const FLOCK = Array.from({ length: 40 }, (_, i) => new Vector3(Math.sin(i) * 9, Math.cos(i * 3) * 9, i / 7 + 0.1));
const UP = new Vector3(0.1, 1.5, 0.2);

export function run(n: number): number {
  let checksum = 0;
  for (let step = 0; step < n; step++) {
    const bird = FLOCK[step % FLOCK.length];
    let forceX = 0,
      forceY = 0,
      forceZ = 0;
    for (let k = 0; k < FLOCK.length; k++) {
      if (FLOCK[k] === bird) continue;
      const other = FLOCK[k];
      let x = bird.x - other.x,
        y = bird.y - other.y,
        z = bird.z - other.z;
      const distance = Math.sqrt(x * x + y * y + z * z);
      const inverse = 1 / (distance || 1);
      x *= inverse;
      y *= inverse;
      z *= inverse;
      const upX = UP.x,
        upY = UP.y,
        upZ = UP.z,
        weight = 1 / distance;
      forceX += (y * upZ - z * upY) * weight;
      forceY += (z * upX - x * upZ) * weight;
      forceZ += (x * upY - y * upX) * weight;
    }
    checksum += forceX * bird.x + forceY * bird.y + forceZ * bird.z;
  }
  return checksum;
}
