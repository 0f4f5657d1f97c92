// What Node's two module loaders share: which files are ours, in which format, and their JavaScript.
import path from "node:path";
import type TS from "typescript";
import type { Compiler } from "../compiler";
import { IN_PACKAGE } from "../workspace/host";
import { withInlineMap } from "../workspace/source-map";
import { Workspace, type Transformed } from "../workspace/workspace";
import { checked, transpile } from "./transpile";

export { resolveAsNode } from "../../session";

export function isTypeScript(fileName: string): boolean {
  return /(?<!\.d)\.[cm]?tsx?$/.test(fileName) && !IN_PACKAGE.test(fileName);
}

/** By the nearest package.json's `type`, and where that is silent by the tsconfig's `module`. */
function isEsmFolder(ts: Compiler, directory: string, { module = ts.ModuleKind.ESNext }: TS.CompilerOptions): boolean {
  const manifest = ts.findConfigFile(directory, ts.sys.fileExists, "package.json");
  const type: unknown = manifest && ts.readConfigFile(manifest, ts.sys.readFile).config?.type;
  if (type) return type === "module";
  return module >= ts.ModuleKind.ES2015 && (module < ts.ModuleKind.Node16 || module > ts.ModuleKind.NodeNext);
}

export const workspace = new Workspace({
  root: process.cwd(),
  skipping: "none",
  compilerOptions: (ts, given) => {
    const directory = typeof given.configFilePath === "string" ? path.dirname(given.configFilePath) : process.cwd();
    return isEsmFolder(ts, directory, given) ? {} : { module: ts.ModuleKind.CommonJS };
  },
});

export function isEsm(fileName: string): boolean {
  if (/\.[cm]ts$/.test(fileName)) return fileName.endsWith(".mts");
  return isEsmFolder(workspace.ts, path.dirname(fileName), workspace.compilerOptionsOf(fileName));
}

export function toJavaScript(fileName: string, text: string, result: Transformed): string {
  const { code, map } = transpile(workspace, checked(result), { fileName, text, isEsm: isEsm(fileName) });
  return withInlineMap(code, map);
}

/** Node finds neither `./math.js` nor `./math` when the file is math.ts, and knows nothing of `paths`. */
export function sourceFor(specifier: string, importer: string): string | undefined {
  const found = IN_PACKAGE.test(importer) ? undefined : workspace.resolveSource(specifier, importer);
  return found && isTypeScript(found) ? found : undefined;
}
