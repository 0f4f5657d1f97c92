// `require` does not go through the hooks of ES modules.
import fs from "node:fs";
import Module, { createRequire } from "node:module";
import path from "node:path";
import { EXTERNAL, NOT_HANDED, type Host } from "../workspace/host";

/** Parts of Node that its typings leave out. Every tool that compiles on `require` uses them. */
interface Internals {
  _extensions: Record<string, (module: { _compile(code: string, fileName: string): void }, fileName: string) => void>;
  _resolveFilename(specifier: string, parent: { filename?: string } | undefined, ...rest: unknown[]): string;
}

/** A program of ES modules alone never needs a compiler on this thread. */
function nodeFiles(): typeof import("./node-files") {
  return createRequire(__filename)("./node-files");
}

const host: Host = {
  knowsKinds: true,
  resolve(specifier, importer, kind) {
    if (kind === "import") return nodeFiles().resolveAsNode(specifier, importer, kind);
    try {
      const found = createRequire(importer).resolve(specifier);
      return path.isAbsolute(found) ? found : EXTERNAL;
    } catch {
      return undefined;
    }
  },
  read: (fileName) => (nodeFiles().isTypeScript(fileName) ? undefined : NOT_HANDED),
};

export function hookRequire(): void {
  const internals = Module as unknown as Internals;
  for (const extension of [".ts", ".tsx", ".cts", ".mts"]) {
    internals._extensions[extension] = (module, fileName) => {
      const { workspace, toJavaScript } = nodeFiles();
      const text = fs.readFileSync(fileName, "utf8");
      module._compile(toJavaScript(fileName, text, workspace.transformSync(fileName, text, host)), fileName);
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
