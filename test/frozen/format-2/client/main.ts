import { Gauge, made, mirror, Particle, Ray, Vector } from "format-2";

function trace(given: Ray, n: number): number {
  const ray = new Ray(Vector.diagonal(n), new Vector(3, 4));
  const point = ray.at(2);
  point.length = 10;
  let sum = point.dot(given.at(n)) + mirror(given.origin).length;
  for (const part of point) sum += part;
  const particle = new Particle(n, 2);
  for (const step of particle.steps(3)) sum += step;
  return sum + particle.weight + particle.length;
}

const kept = new Ray(new Vector(1), new Particle(2, 3));
export const result = [trace(kept, 1), trace(kept, 5), kept.at(1).describe(), new Gauge().doubled(), made(), kept];
