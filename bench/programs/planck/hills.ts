// Drives a car over hills for n steps, through falling balls and wedges, and looks ahead of it with a ray.
import { Box, Chain, Circle, DistanceJoint, Polygon, WheelJoint, World, type Body } from "planck";

const WEDGE = [
  { x: -0.4, y: -0.3 },
  { x: 0.4, y: -0.3 },
  { x: 0, y: 0.4 },
];

const height = (x: number): number => Math.sin(x / 3) * 0.6;

function addCar(world: World): Body {
  const car = world.createDynamicBody({ x: 0, y: 1.3 });
  car.createFixture(new Box(1.5, 0.3), 1);
  for (const x of [-1, 1]) {
    const wheel = world.createDynamicBody({ x, y: 0.7 });
    wheel.createFixture(new Circle(0.4), { density: 1, friction: 0.9 });
    const drive = { enableMotor: true, motorSpeed: -30, maxMotorTorque: 40, frequencyHz: 4, dampingRatio: 0.7 };
    world.createJoint(new WheelJoint(drive, car, wheel, wheel.getPosition(), { x: 0, y: 1 }));
  }
  const trailer = world.createDynamicBody({ x: -3.5, y: 0.2 });
  trailer.createFixture(new Circle(0.6), 1);
  world.createJoint(new DistanceJoint({}, car, trailer, { x: -1.5, y: 1.3 }, trailer.getPosition()));
  return car;
}

export function run(n: number): number {
  const world = new World({ gravity: { x: 0, y: -10 } });
  const hills = Array.from({ length: 60 }, (_, i) => ({ x: i - 10, y: height(i - 10) }));
  world.createBody().createFixture(new Chain(hills), { friction: 0.6 });
  const car = addCar(world);
  for (let i = 0; i < 36; i++) {
    const x = 3 + (i % 12) * 0.95 + Math.floor(i / 12) * 0.3;
    const body = world.createDynamicBody({ x, y: height(x) + 0.6 + Math.floor(i / 12) * 0.9 });
    body.createFixture(i % 3 ? new Circle(0.4) : new Polygon(WEDGE), { density: 0.5, restitution: 0.2 });
  }
  let checksum = 0;
  for (let i = 0; i < n; i++) {
    world.step(1 / 60, 8, 3);
    const { x, y } = car.getPosition();
    world.rayCast({ x: x + 2, y }, { x: x + 15, y: y - 1 }, (_fixture, _point, _normal, fraction) => {
      checksum += fraction;
      return fraction;
    });
  }
  for (let body = world.getBodyList(); body; body = body.getNext())
    checksum += body.getPosition().x + 3 * body.getPosition().y + body.getAngle();
  return checksum;
}
