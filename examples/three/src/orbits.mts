// Bodies that pull on one another, written the clear way: with a new vector for each step of the arithmetic.
import { Vector3 } from "three";

const SOFTENING = 0.05;
const TIME_STEP = 0.002;

interface Body {
  position: Vector3;
  velocity: Vector3;
}

function makeBodies(count: number): Body[] {
  return Array.from({ length: count }, (_, index) => {
    const position = new Vector3(Math.cos(index) * (index + 2), Math.sin(index * 5), Math.sin(index) * (index + 2));
    return { position, velocity: new Vector3(0, 1, 0).cross(position).normalize() };
  });
}

function advance(bodies: Body[]): void {
  for (const body of bodies) {
    const pull = new Vector3();
    for (const other of bodies) {
      if (other === body) continue;
      const towards = other.position.clone().sub(body.position);
      const squared = towards.lengthSq() + SOFTENING;
      pull.add(towards.divideScalar(squared * Math.sqrt(squared)));
    }
    body.velocity.addScaledVector(pull, TIME_STEP);
  }
  for (const { position, velocity } of bodies) position.addScaledVector(velocity, TIME_STEP);
}

/** Where each body is after so many steps. */
export function simulate(steps: number): number[] {
  const bodies = makeBodies(32);
  for (let step = 0; step < steps; step++) advance(bodies);
  return bodies.flatMap(({ position }) => position.toArray());
}
