export * from "./ray.js";
export { made, Particle, Vector } from "./vector.js";
