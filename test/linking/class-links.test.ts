// What other files copy out of classes and constant objects reaches the private names of their modules.
import { describe, expect, it } from "vitest";
import { compare } from "../support/build";

const TRACER = `// file: vector.ts
  const stats = { roots: 0 }, limits = [1e-9];
  let made = 0;
  function root(x: number) { return Math.sqrt(Math.max(x, limits[0])); }
  /* @frozen */ class Pair { constructor(readonly low: number, readonly high: number) {} get span() { return this.high - this.low; } }
  class Point { tag = limits.length; constructor(readonly x: number, readonly y: number) { made++; } get first() { return this.x * limits.length; } }
  /* @frozen */ export class Vector extends Point {
    plus(other: Vector) { return new Vector(this.x + other.x, this.y + other.y); }
    times(factor: number) { return new Vector(this.x * factor, this.y * factor); }
    dot(other: Vector) { return this.x * other.x + this.y * other.y; }
    get unit() { return this.times(1 / root(this.dot(this))); }
    get range() { return new Pair(Math.min(this.x, this.y), Math.max(this.x, this.y)); }
    static diagonal(size: number) { return new Vector(size, size * limits.length); }
  }
  export const count = () => made + stats.roots;
  // file: ray.ts
  import { Vector } from "./vector.js";
  /* @frozen */ export class Ray {
    constructor(readonly origin: Vector, readonly direction: Vector) {}
    at(distance: number) { return this.origin.plus(this.direction.times(distance)); }
  }
  export const LIGHT = new Vector(3, 4);
  // file: shade.ts
  import type { Vector } from "./vector.js";
  import { LIGHT } from "./ray.js";
  export function shade(normal: Vector) { return normal.plus(LIGHT).unit.range.span; }
  // file: main.ts
  import { count, Vector } from "./vector.js";
  import { LIGHT, Ray } from "./ray.js";
  import { shade } from "./shade.js";
  function trace(u: number) {
    let ray = new Ray(Vector.diagonal(0.5), new Vector(u, 1).unit), sum = 0;
    for (let i = 0; i < 3; i++) {
      const point = ray.at(i);
      sum += point.dot(LIGHT) + point.range.span + point.first + point.tag;
      ray = new Ray(point, ray.direction.times(-1));
    }
    return sum;
  }
  console.log(trace(1), trace(-2), shade(LIGHT), count());`;

describe.each(["module", "commonjs"])("as %s", (type) => {
  it("a tracer that is split over files loses its objects", () => {
    const { errors, emitted } = compare(TRACER, { type });
    expect(errors).toEqual([]);
    for (const name of ["main.js", "shade.js"])
      expect(emitted[name]).not.toMatch(/\bnew |\.(plus|times|dot|unit|range|span|at|first|diagonal)\b/);
  });

  it("under auto, so do plain classes, prototypes and constant objects", () => {
    const { errors, emitted } = compare(
      `// file: lib.ts
      const scale = [2], offset = [1], unused = [0], bias = [3], gain = [4], depth = [5];
      export class Box {
        size = scale[0];
        set half(value: number) { this.size = value * scale[0]; }
        grown() { return this.size + offset[0]; }
        static spare() { return unused[0]; }
      }
      export const Old: any = function (this: any, n: number) { this.n = n + depth[0]; };
      Old.prototype.twice = function () { return this.n * depth[0]; };
      export const Fixed = Object.freeze({ shift: (n: number) => n + bias[0] });
      export const Marked = { /* @inline */ boost(n: number) { return n * gain[0]; } };
      /* @frozen */ class Secret { constructor(public n: number) {} peek() { return this.n + hidden[0]; } }
      const hidden = [6];
      export const secrets = [new Secret(1)];
      // file: main.ts
      import { Box, Fixed, Marked, Old, secrets } from "./lib.js";
      function run(n: number) {
        const box = new Box();
        box.half = n;
        return [box.grown(), new Old(n).twice(), Fixed.shift(n), Marked.boost(n), secrets[0].peek(), Box.spare()];
      }
      console.log([1, 2].map(run));`,
      { type, options: { auto: true } },
    );
    expect(errors).toEqual([]);
    expect(emitted["main.js"]).not.toMatch(/\bnew |\.(half|grown|twice|shift|boost|peek)\b/);
    expect(emitted["lib.js"]).not.toMatch(/__inline_\w+_unused/);
  });
});

it("a scratch object gets no link, so that it can still become variables", () => {
  const { emitted } = compare(
    `// file: lib.ts
    const temp = { x: 0, y: 0 };
    /* @frozen */ export class Body {
      constructor(public x: number) {}
      energy(k: number) { temp.x = this.x * k; temp.y = k; return temp.x * temp.y; }
    }
    // file: main.ts
    import { Body } from "./lib.js";
    console.log(new Body(2).energy(3));`,
  );
  expect(emitted["lib.js"]).not.toContain("__inline_");
});
