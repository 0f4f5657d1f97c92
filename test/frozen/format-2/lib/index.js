export * from "./ray.js";
export { made, Particle, Vector } from "./vector.js";
export { __inline_22d36ecb_tally, __inline_22d36ecb_Vector } from "./vector.js";
