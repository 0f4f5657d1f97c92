// Our entry in a tsconfig's "plugins": the one place for options that every host reads.
import type TS from "typescript";
import type { Options } from "../options";
import type { Compiler } from "./compiler";

interface Entry extends Options {
  name?: unknown;
  transform?: unknown;
}

function isOurs(entry: Entry | null): boolean {
  return entry?.name === "ts-inlinable" || entry?.transform === "ts-inlinable";
}

function entriesOf({ plugins }: TS.CompilerOptions): Entry[] {
  return Array.isArray(plugins) ? (plugins as Entry[]) : [];
}

export function hasEntry(compilerOptions: TS.CompilerOptions): boolean {
  return entriesOf(compilerOptions).some(isOurs);
}

/** The tsconfig's options, overridden by those given to the host itself. */
export function optionsFor(compilerOptions: TS.CompilerOptions, given: Options = {}): Options {
  const overrides = Object.entries(given).filter(([, value]) => value !== undefined);
  return Object.assign({}, ...entriesOf(compilerOptions).filter(isOurs), Object.fromEntries(overrides)) as Options;
}

/** `createProgram`, except that a compiler changed by `ts-patch install` does not run us a second time. */
export function createPlainProgram(ts: Compiler, request: TS.CreateProgramOptions): TS.Program {
  const { options } = request;
  const { plugins } = options;
  if (!plugins) return ts.createProgram(request);
  // A copy would lose the tsconfig's text, which is not enumerable.
  options.plugins = entriesOf(options).filter((entry) => !isOurs(entry)) as TS.PluginImport[];
  try {
    return ts.createProgram(request);
  } finally {
    options.plugins = plugins;
  }
}
