// cannon-es: boxes and spheres fall into a heap. One n is one step; the world is rebuilt every 60.
import { Body, Box, Plane, Sphere, Vec3, World } from "cannon-es";

function makeWorld() {
  const world = new World({ gravity: new Vec3(0, -9.82, 0) });
  const ground = new Body({ type: Body.STATIC, shape: new Plane() });
  ground.quaternion.setFromEuler(-Math.PI / 2, 0, 0);
  world.addBody(ground);
  for (let i = 0; i < 27; i++) {
    const shape = i % 3 === 0 ? new Sphere(0.5) : new Box(new Vec3(0.5, 0.5, 0.5));
    const layer = Math.floor(i / 9);
    const position = new Vec3((i % 3) * 1.05 + layer * 0.2, 0.5 + layer, (Math.floor(i / 3) % 3) * 1.05 + layer * 0.1);
    world.addBody(new Body({ mass: 1, shape, position }));
  }
  return world;
}

export function run(n: number): number {
  let world = makeWorld();
  let sum = 0;
  for (let step = 0; step < n; step++) {
    if (step > 0 && step % 60 === 0) world = makeWorld();
    world.step(1 / 60);
    for (const body of world.bodies) sum += body.position.x + body.position.y * 3 + body.quaternion.w;
  }
  return sum;
}
