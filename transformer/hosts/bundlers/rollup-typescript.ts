// @rollup/plugin-typescript compiles from the disk as it loads a file, so no plugin can hand it a text. We let it, and
// then see whether the tsconfig alone gives the very same JavaScript. If so, its options are known and we compile the
// changed file under them. If not, as with its `transformers`, we work on its JavaScript.
import path from "node:path";
import type { Plugin, PluginContext, SourceDescription } from "rollup" with { "resolution-mode": "import" };
import type TS from "typescript";
import { withoutMapComment } from "../../map-comments";
import { cached } from "../../memo";
import type { Compiler } from "../compiler";
import { emitInMemory } from "../emit-in-memory";
import { withSlashes } from "../tsconfig";
import { NOT_HANDED, type Host } from "../workspace/host";
import { composed, type SourceMap } from "../workspace/source-map";
import type { Part, Workspace } from "../workspace/workspace";
import { isOurs, report, shakingOf, type Arrivals } from "./rollup-family";

type Load = (this: PluginContext, id: string) => Promise<SourceDescription | null>;

export function compilesAsItLoads(plugin: unknown): plugin is Plugin & { load: Load } {
  const { name, load, transform } = (plugin ?? {}) as Plugin;
  return name === "typescript" && typeof load === "function" && !transform;
}

export function optionsOfRollupTypeScript(_ts: Compiler, given: TS.CompilerOptions): TS.CompilerOptions {
  const forced = { importHelpers: true, noEmitHelpers: true, sourceMap: true, inlineSources: true, noCheck: true };
  return { ...forced, target: given.target, isolatedModules: given.isolatedModules };
}

function comparable(code: string): string {
  return withoutMapComment(code)
    .replace(/^(export \{\};|"use strict";)$/gm, "")
    .trim();
}

/** For one build. */
export class CompiledOnLoad {
  /** The files that this plugin loaded, which need no second look in `transform`. */
  readonly handled = new Set<string>();
  private readonly loads = new Map<string, ReturnType<Load>>();

  constructor(
    private readonly workspace: Workspace,
    private readonly theirLoad: Load,
    private readonly arrivals: Arrivals,
  ) {}

  private theirs(context: PluginContext, id: string): ReturnType<Load> {
    return cached(this.loads, id, () => this.theirLoad.call(context, id));
  }

  /** The source if their output follows from it by the tsconfig, and otherwise their output. */
  private textOf(id: string, { code }: SourceDescription): string {
    const part = this.workspace.unconfirmed(id);
    if (!part) return code;
    const { session, file } = part;
    if (session.markedFiles.size === 0 && !session.mayChange(file)) return file.text;
    return comparable(emitInMemory(session.program, file, {}).code) === comparable(code) ? file.text : code;
  }

  async load(context: PluginContext, id: string): ReturnType<Load> {
    const theirs = await this.theirs(context, id);
    if (!theirs || !isOurs(id)) return theirs;
    this.handled.add(id);
    const transforming = this.arrivals.hostFor(context, path.normalize);
    const host: Host = {
      ...transforming,
      read: async (fileName) => {
        if (this.workspace.mayBeOfPackage(fileName)) return transforming.read?.(fileName);
        const other = await this.theirs(context, path.normalize(fileName));
        return other ? this.textOf(fileName, other) : NOT_HANDED;
      },
    };
    const text = this.textOf(id, theirs);
    const result = await this.workspace.transform(id, text, host);
    report(context, result);
    const { output, parts } = result;
    if (!output) return theirs;
    if (text !== theirs.code) return { ...compile(parts[0]), ...shakingOf(result) };
    const map = theirs.map ? composed(output.map(false), theirs.map) : undefined;
    return { code: output.code, map, ...shakingOf(result) };
  }
}

function compile({ session, file, spliced }: Part): { code: string; map: SourceMap } {
  const emitted = emitInMemory(session.program, file, { before: [session.before] });
  const map = JSON.parse(emitted.map as string) as SourceMap;
  const sources = map.sources.map((source) => withSlashes(path.resolve(path.dirname(file.fileName), source)));
  // Under `removeComments` a notice is an empty statement, which Rollup drops. It keeps the comments that open a file.
  const notices = (session.project.options.removeComments && spliced?.notices) || "";
  const mappings = notices.replace(/.*\n/g, ";") + map.mappings;
  return {
    code: notices + withoutMapComment(emitted.code) + (spliced?.keeping ?? ""),
    map: { ...map, sources, mappings },
  };
}
