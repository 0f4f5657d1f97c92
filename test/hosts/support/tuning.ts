// A program to tune. It does not time real work: it sleeps for longer when its own build still holds the slow calls.
// The fallback of a method that is pasted behind a test counts as one, so that only a promise removes them all.
import { buildSync } from "esbuild";
import { Project, type Files } from "./project";

export const PLAN = "inlining.plan.json";

const library = `
const SCALE = [3];
export class Vec {
  constructor(public x: number) {}
  scaled(): number { return this.x * SCALE[0]; }
}
export function mix(a: number, b: number): number { return (a * 31 + b + SCALE[0]) | 0; }
`;

/** Replaces `scaled` by a name that the build cannot see, and so seldom that the call is still worth pasting. */
export const BREAKS_PROMISE = `const key = String.fromCharCode(115, 99, 97, 108, 101, 100);
  console.log(kernel([Object.defineProperty(new Vec(3), key, { value: () => 7 })], 1));`;

/** `extra` runs before the work. */
export function program(extra = "", files: Files = {}, ...packages: string[]): Project {
  const main = `
    import { mix, Vec } from "./lib.js";
    declare const process: any;
    export function kernel(points: Vec[], rounds: number): number {
      let sum = 0;
      for (let i = 0; i < rounds; i++) sum = mix(sum, points[i & 1].scaled());
      return sum;
    }
    export function cold(n: number): number { return mix(n, 1); }
    const points = [new Vec(1), new Vec(2)];
    const slowCalls = String(kernel).match(/mix\\)?\\(|\\.scaled\\(|\\.call\\.call\\(/g)?.length ?? 0;
    ${extra}
    if (process.env.TS_INLINABLE_PROFILES || process.argv[2]) kernel(points, 3e6);
    console.log(kernel(points, 10), cold(2));
    if (process.env.TS_INLINABLE_TRIAL_PLAN)
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, [0, 150, 450][slowCalls]);`;
  return Project.with({ "src/lib.ts": library, "src/main.ts": main, ...files }, ...packages);
}

export function plan(parts: object = {}): object {
  return { version: 1, hot: ["src/main.ts#kernel"], callees: ["src/lib.ts#mix", "src/lib.ts#Vec.scaled"], ...parts };
}

/** esbuild starts much sooner than tsc. */
export function plainOutput(project: Project): Promise<string> {
  buildSync({ entryPoints: [project.path("src/main.ts")], bundle: true, outfile: project.path("plain.js") });
  return project.node("plain.js");
}

export function kernelOf(project: Project, file = "dist/main.js"): string | undefined {
  return /function kernel[^]*?return sum/.exec(project.read(file))?.[0];
}
