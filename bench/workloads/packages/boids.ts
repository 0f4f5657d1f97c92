// Steers a flock n times with three's Vector3.
import { Vector3 } from "three";

const FLOCK = Array.from({ length: 40 }, (_, i) => new Vector3(Math.sin(i) * 9, Math.cos(i * 3) * 9, i / 7 + 0.1));
const UP = new Vector3(0.1, 1.5, 0.2);

export function run(n: number): number {
  let checksum = 0;
  for (let step = 0; step < n; step++) {
    const bird = FLOCK[step % FLOCK.length];
    const force = new Vector3();
    for (let k = 0; k < FLOCK.length; k++) {
      if (FLOCK[k] === bird) continue;
      const away = bird.clone().sub(FLOCK[k]);
      const distance = away.length();
      force.add(
        away
          .normalize()
          .cross(UP)
          .multiplyScalar(1 / distance),
      );
    }
    checksum += force.dot(bird);
  }
  return checksum;
}
