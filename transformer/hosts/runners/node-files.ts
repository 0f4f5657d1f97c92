// What Node's two module loaders share: which files are ours, in which format, and their JavaScript.
import { createRequire } from "node:module";
import path from "node:path";
import type TS from "typescript";
import { cached } from "../../memo";
import { resolveAsNode } from "../../session";
import type { Compiler } from "../compiler";
import { EXTERNAL, isInPackage, NOT_HANDED, type Host } from "../workspace/host";
import { withInlineMap } from "../workspace/source-map";
import type { Steps } from "../workspace/steps";
import { Workspace } from "../workspace/workspace";
import { checked, transpile, writeReports } from "./transpile";

/** A CommonJS `module`, with the method that its typings leave out. */
export interface Compiling {
  _compile(code: string, fileName: string, format: "module" | "commonjs"): void;
}

export function isTypeScript(fileName: string): boolean {
  return /(?<!\.d)\.[cm]?tsx?$/.test(fileName) && !isInPackage(fileName);
}

/** By the nearest package.json's `type`, and where that is silent by the tsconfig's `module`. */
function isEsmFolder(ts: Compiler, directory: string, { module = ts.ModuleKind.ESNext }: TS.CompilerOptions): boolean {
  const manifest = ts.findConfigFile(directory, ts.sys.fileExists, "package.json");
  const type: unknown = manifest && ts.readConfigFile(manifest, ts.sys.readFile).config?.type;
  if (type) return type === "module";
  return module >= ts.ModuleKind.ES2015 && (module < ts.ModuleKind.Node16 || module > ts.ModuleKind.NodeNext);
}

export const workspace: Workspace = new Workspace({
  root: process.cwd(),
  skipping: "none",
  followsTsconfig: true,
  isEsm,
  compilerOptions: (ts, given) => {
    const directory = typeof given.configFilePath === "string" ? path.dirname(given.configFilePath) : process.cwd();
    return isEsmFolder(ts, directory, given) ? {} : { module: ts.ModuleKind.CommonJS };
  },
});

const formats = new Map<string, boolean>();

export function isEsm(fileName: string): boolean {
  if (/\.[cm][jt]s$/.test(fileName)) return /\.m[jt]s$/.test(fileName);
  return cached(formats, fileName, () =>
    isEsmFolder(workspace.ts, path.dirname(fileName), workspace.compilerOptionsOf(fileName)),
  );
}

/** What Node finds and reads when no other tool's hook is asked. */
export const withoutHooks: Host = {
  knowsKinds: true,
  resolve(specifier, importer, kind = isEsm(importer) ? "import" : "require") {
    if (kind === "import") return resolveAsNode(specifier, importer, kind) ?? sourceFor(specifier, importer);
    try {
      const found = createRequire(importer).resolve(specifier);
      return path.isAbsolute(found) ? found : EXTERNAL;
    } catch {
      return undefined;
    }
  },
  read: (fileName) => (isTypeScript(fileName) ? undefined : NOT_HANDED),
};

let hasReported = false;

/** Gives JavaScript in the file's own format. */
export function* compile(fileName: string, text: string, host: Host): Steps<string> {
  const result = checked(yield* workspace.steps(fileName, text, host));
  const { code, map } = transpile(workspace, result, { fileName, text, isEsm: isEsm(fileName) });
  if (!hasReported) writeReports(workspace);
  hasReported = true;
  return withInlineMap(code, map);
}

/** Node finds neither `./math.js` nor `./math` when the file is math.ts, and knows nothing of `paths`. */
export function sourceFor(specifier: string, importer: string): string | undefined {
  const found = isInPackage(importer) ? undefined : workspace.resolveSource(specifier, importer);
  return found && isTypeScript(found) ? found : undefined;
}
