// The parts that we use of the packages in bench/package.json, so that the type check needs only the root install.

declare module "@babel/core" {
  interface Options {
    plugins: string[];
    cwd: string;
    configFile: false;
    sourceType: "script";
    compact: boolean;
  }
  export function transformSync(code: string, options: Options): { code: string };
}

declare module "@rollup/plugin-commonjs" {
  export default function commonjs(options: { include: RegExp }): import("rollup").Plugin;
}

declare module "@rollup/plugin-node-resolve" {
  export function nodeResolve(): import("rollup").Plugin;
}

declare module "benchmark" {
  interface Benchmark {
    minTime: number;
    times: { cycle: number; period: number };
    error?: Error;
    run(): Benchmark;
  }
  interface Options {
    minTime: number;
    maxTime: number;
    onCycle(this: Benchmark): void;
  }
  const Benchmark: { runInContext(context: object): new (timed: () => unknown, options: Options) => Benchmark };
  export default Benchmark;
}

declare module "google-closure-compiler" {
  export const JAR_PATH: string;
}

declare module "google-closure-compiler/lib/utils.js" {
  export function getNativeImagePath(): string | undefined;
}

declare module "lodash" {
  const lodash: {
    once<T>(make: () => T): () => T;
    pick<T>(object: Record<string, T>, keys: string[]): Record<string, T>;
    template(text: string): (values: Record<string, string>) => string;
    uniq<T>(items: T[]): T[];
  };
  export default lodash;
}

declare module "terser" {
  interface Options {
    module: boolean;
    ecma: number;
    compress: { passes: number };
  }
  export function minify(code: string, options: Options): Promise<{ code: string }>;
}

declare module "vega" {
  export function parse(spec: object): object;
  export class View {
    constructor(runtime: object, options: { renderer: "none" });
    toSVG(): Promise<string>;
  }
}

declare module "vega-lite" {
  export function compile(spec: object): { spec: object };
}
