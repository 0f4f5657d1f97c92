import { audit, blend, cube, isDebug, issue, MASK, negate, Pool, quarter, Vector } from "format-1";

/** @inline always */
function low(x: number): number {
  return x & MASK;
}

function cubes(x: number): number {
  return cube(x) + cube(x);
}

export const result = {
  tickets: [/* @inline always */ issue("a"), /* @inline always */ issue(), /* @inline never */ issue("c")],
  audit: audit(),
  numbers: [blend(4), negate(5), low(255), cubes(2), /* @inline always */ quarter(8), [12].map(quarter)[0]],
  vectors: [/* @inline always */ Vector.of(3).dot(new Vector(4)), new Vector(-5).size],
  pool: [/* @inline always */ Pool.take(), /* @inline never */ Pool.take(), /* @inline always */ Pool.borrow()],
};
export const debug = isDebug();
