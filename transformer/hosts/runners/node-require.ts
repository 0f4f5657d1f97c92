// `require` does not go through the hooks of ES modules.
import fs from "node:fs";
import Module, { createRequire } from "node:module";
import { runSync } from "../workspace/steps";
import type { Compiling } from "./node-files";

/** Parts of Node that its typings leave out. Every tool that compiles on `require` uses them. */
interface Internals {
  _extensions: Record<string, (module: Compiling, fileName: string) => void>;
  _resolveFilename(specifier: string, parent: { filename?: string } | undefined, ...rest: unknown[]): string;
}

/** Where the hooks have a thread of their own, a program of ES modules alone needs no compiler on this one. */
const lazily = createRequire(__filename);
const nodeFiles = (): typeof import("./node-files") => lazily("./node-files");
const requiredEsm = (): typeof import("./node-required-esm") => lazily("./node-required-esm");

export function hookRequire({ hooksReachRequiredEsm }: { hooksReachRequiredEsm: boolean }): void {
  const internals = Module as unknown as Internals;
  for (const extension of [".ts", ".tsx", ".cts", ".mts"]) {
    internals._extensions[extension] = (module, fileName) => {
      const { compile, isEsm, withoutHooks } = nodeFiles();
      const code = runSync(compile(fileName, fs.readFileSync(fileName, "utf8"), withoutHooks));
      if (!isEsm(fileName)) return module._compile(code, fileName, "commonjs");
      const linkable = hooksReachRequiredEsm ? code : requiredEsm().withImportsLoaded(fileName, code);
      module._compile(linkable, fileName, "module");
    };
  }
  const { _resolveFilename: resolve } = internals;
  internals._resolveFilename = (specifier, parent, ...rest) => {
    try {
      return resolve.call(Module, specifier, parent, ...rest);
    } catch (error) {
      const importer = parent?.filename;
      const isOurs = importer && /tsx?$/.test(importer);
      const source = isOurs ? nodeFiles().sourceFor(specifier, importer) : undefined;
      if (source) return source;
      throw error;
    }
  };
}
