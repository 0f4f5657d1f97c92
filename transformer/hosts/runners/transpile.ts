// For the hosts that have no compiler of their own. Each file is compiled alone, as under `isolatedModules`.
import type TS from "typescript";
import { withoutMapComment } from "../../map-comments";
import { composed, type SourceMap } from "../workspace/source-map";
import { describeError, toBuildError, toError } from "../workspace/errors";
import type { Transformed, Workspace } from "../workspace/workspace";
import type { Compiler } from "../compiler";
import { withSlashes } from "../tsconfig";

export interface Request {
  fileName: string;
  text: string;
  isEsm: boolean;
  after?: TS.TransformerFactory<TS.SourceFile>[];
}

/** The tsconfig's options, less those that describe another build's output. */
export function runnableOptions(ts: Compiler, given: TS.CompilerOptions, isEsm: boolean): TS.CompilerOptions {
  const { target = ts.ScriptTarget.ES2022, jsx = ts.JsxEmit.Preserve } = given;
  const keepsJsx = jsx === ts.JsxEmit.Preserve || jsx === ts.JsxEmit.ReactNative;
  return {
    ...given,
    // Node has neither decorators nor `using`. Only ESNext leaves them in, and it shares ES2022's class fields.
    target: Math.min(target, ts.ScriptTarget.ES2022),
    jsx: keepsJsx ? (given.jsxFactory ? ts.JsxEmit.React : ts.JsxEmit.ReactJSX) : jsx,
    module: isEsm ? ts.ModuleKind.ESNext : ts.ModuleKind.CommonJS,
    moduleResolution: undefined,
    esModuleInterop: given.esModuleInterop ?? (given.module !== ts.ModuleKind.CommonJS || undefined),
    verbatimModuleSyntax: given.verbatimModuleSyntax && isEsm,
    rewriteRelativeImportExtensions: false,
    plugins: undefined,
    sourceMap: true,
    inlineSourceMap: false,
    inlineSources: true,
    sourceRoot: undefined,
    mapRoot: undefined,
    outDir: undefined,
  };
}

/** Throws our errors, and prints our warnings. */
export function checked(result: Transformed): Transformed {
  if (result.errors.length > 0) throw toError(result.errors);
  for (const warning of result.warnings) console.warn(describeError(warning));
  return result;
}

export function transpile(
  workspace: Workspace,
  { output }: Transformed,
  { fileName, text, isEsm, after }: Request,
): { code: string; map: SourceMap } {
  const { ts } = workspace;
  const compilerOptions = runnableOptions(ts, workspace.compilerOptionsOf(fileName), isEsm);
  const result = ts.transpileModule(output?.code ?? text, {
    // The extension would overrule the format that the host asks for.
    fileName: fileName.replace(/\.[cm](?=[jt]s$)/, "."),
    compilerOptions,
    reportDiagnostics: true,
    transformers: { after },
  });
  const syntaxErrors = (result.diagnostics ?? []).filter(({ file }) => file);
  if (syntaxErrors.length > 0) throw toError(syntaxErrors.map((error) => toBuildError(ts, error)));
  const map: SourceMap = { ...JSON.parse(result.sourceMapText as string), sources: [withSlashes(fileName)] };
  return { code: withoutMapComment(result.outputText), map: output ? composed(map, output.map(true)) : map };
}

export function writeReports(workspace: Workspace): void {
  const errors = workspace.writeReports();
  if (errors.length > 0) throw toError(errors);
}
