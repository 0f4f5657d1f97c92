// ts-loader type-checks the last text that it was given for each file, and writes declarations from it. Our output has
// lost some types, so it compiles that and is then given the author's text again.
import { createRequire } from "node:module";
import type TS from "typescript";
import type { Compiler } from "../compiler";
import type { Context } from "./loader-context";

interface TheirOptions {
  transpileOnly?: boolean;
  happyPackMode?: boolean;
  compilerOptions?: { module?: string; sourceMap?: boolean };
}

type Result = [code: string, map?: object];

export class TsLoader {
  private constructor(
    private readonly context: Context,
    private readonly index: number,
  ) {}

  static after(context: Context): TsLoader | undefined {
    const later = context.loaders?.slice(0, context.loaderIndex) ?? [];
    const index = later.findIndex(({ path }) => /[\\/]ts-loader[\\/]/.test(path));
    return index < 0 ? undefined : new TsLoader(context, index);
  }

  private get options(): TheirOptions {
    const { options } = this.context.loaders[this.index] as { options?: TheirOptions | string };
    if (typeof options !== "string") return options ?? {};
    return options.startsWith("{") ? JSON.parse(options) : Object.fromEntries(new URLSearchParams(options));
  }

  get checksTypes(): boolean {
    const plugins = this.context._compiler?.options.plugins ?? [];
    const isCheckedApart = plugins.some((plugin) => plugin && plugin.constructor.name === "ForkTsCheckerWebpackPlugin");
    return !(this.options.transpileOnly ?? isCheckedApart) && !this.options.happyPackMode;
  }

  get isNext(): boolean {
    return this.index === this.context.loaderIndex - 1;
  }

  compilerOptions(ts: Compiler, { module, isolatedModules }: TS.CompilerOptions): TS.CompilerOptions {
    const named = this.options.compilerOptions?.module;
    const isCommonJs = named ? /^commonjs$/i.test(named) : module === ts.ModuleKind.CommonJS;
    return {
      isolatedModules: isolatedModules || !this.checksTypes,
      module: isCommonJs ? ts.ModuleKind.CommonJS : ts.ModuleKind.Preserve,
    };
  }

  /** When it checks types, it clears what the loaders before it said that the file depends on. */
  afterClearing(addDependencies: () => void): void {
    const { context } = this;
    const clear = context.clearDependencies.bind(context);
    context.clearDependencies = () => {
      clear();
      addDependencies();
    };
  }

  /** Takes ts-loader's turn. */
  async compile(changed: Result, original: string): Promise<Result> {
    const { options, checksTypes, context } = this;
    (context.loaders[this.index] as { normalExecuted: boolean }).normalExecuted = true;
    if (!checksTypes) {
      // With no map of its own, the bundle's would show our output as the source.
      const compilerOptions = context.sourceMap
        ? { sourceMap: true, ...options.compilerOptions }
        : options.compilerOptions;
      return this.run(changed, compilerOptions ? { ...options, compilerOptions } : options);
    }
    const compiled = this.run(changed, options);
    return (await Promise.all([compiled, this.run([original], options)]))[0];
  }

  private run(input: Result, options: TheirOptions): Promise<Result> {
    const loader = createRequire(__filename)(this.context.loaders[this.index].path) as (...input: Result) => void;
    return new Promise((resolve, reject) => {
      const callback = (error: Error | null, ...result: Result): void => (error ? reject(error) : resolve(result));
      const own = { getOptions: { value: () => options }, async: { value: () => callback } };
      loader.call(Object.create(this.context, own), ...input);
    });
  }
}
