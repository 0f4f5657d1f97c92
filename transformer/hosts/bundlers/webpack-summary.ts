// With a warm cache, webpack and Rspack run no loader. So each module carries its own counts, which the cache keeps.
import type { Compiler, NormalModule } from "webpack";
import type { Gains } from "../../session";
import { noteBuildEnd, noteFile } from "../summary";
import { withSlashes } from "../tsconfig";
import { NAME } from "../workspace/host";
import type { Transformed } from "../workspace/workspace";
import { LOADER, type Context } from "./loader-context";

const followed = new WeakSet<Compiler>();

/** False says that the file is in no program. */
export function keepGains({ _module }: Context, { parts: [part] }: Transformed): void {
  if (_module?.buildInfo) _module.buildInfo[NAME] = !!part && part.session.gainsIn(part.file);
}

export function sumUpBuildsOf(compiler: Compiler, advice: string): void {
  if (followed.has(compiler)) return;
  followed.add(compiler);
  compiler.hooks.done.tap(NAME, (stats) => {
    const { mode = "production", stats: level } = compiler.options;
    const { preset } = (typeof level === "object" ? level : { preset: level }) as { preset?: unknown };
    for (const compilation of [stats.compilation, ...stats.compilation.children])
      for (const module of compilation.modules) noteModule(module as NormalModule);
    if (stats.hasErrors() || preset === "none" || preset === "errors-only") return;
    noteBuildEnd({ advice, showsGains: mode === "production", isWatching: compiler.watchMode });
  });
}

function noteModule({ resource, buildInfo, loaders }: NormalModule): void {
  const gains = buildInfo?.[NAME] as Gains | false | undefined;
  // Behind thread-loader, ours runs in another process and has no module to write to.
  const isOurs = gains ?? loaders?.some(({ loader }) => loader === LOADER);
  if (isOurs) noteFile(withSlashes(resource), gains || undefined);
}
