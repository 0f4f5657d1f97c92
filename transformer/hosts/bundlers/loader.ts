// A loader for webpack, Rspack and Turbopack. It runs before the one that compiles TypeScript.
import fs from "node:fs";
import { withSlashes } from "../tsconfig";
import { describeError, toError } from "../workspace/errors";
import { isInPackage, SOURCE_FILE } from "../workspace/host";
import { composed } from "../workspace/source-map";
import { buildOf } from "./loader-builds";
import type { Context } from "./loader-context";
import { TsLoader } from "./ts-loader";
import { keepGains, sumUpBuildsOf } from "./webpack-summary";

type Result = [code: string, map?: object | string];

function failure(message: string): Error {
  return toError([{ message }]);
}

async function transform(context: Context, source: string, inputMap: Result[1]): Promise<Result> {
  const { resourcePath, _module, _compiler } = context;
  if (_compiler?.hooks) sumUpBuildsOf(_compiler.root, "the 'test' of the loader's rule matches your TypeScript");
  const isCode = _module?.type?.startsWith("javascript/") ?? true;
  if (!SOURCE_FILE.test(resourcePath) || !isCode) return [source, inputMap];
  const { workspace, hosts, isNew } = buildOf(context);
  const fileName = withSlashes(resourcePath);
  if (hosts.assumed.has(fileName) && source !== fs.readFileSync(resourcePath, "utf8").replace(/^\uFEFF/, ""))
    throw failure(
      "Another loader changes this file before ts-inlinable's, and its callers may hold copies of the old text. List ts-inlinable/loader last in 'use', so that it runs first.",
    );

  const result = await workspace.transform(resourcePath, source, hosts.hostFor(context));
  const { output, errors, warnings } = result;
  keepGains(context, result);
  const tsLoader = TsLoader.after(context);
  const addDependencies = (): void => {
    const { files, missing } =
      isInPackage(resourcePath) || workspace.mayBeOfPackage(resourcePath)
        ? workspace.inputsOfPackages
        : { files: workspace.dependenciesOf(result), missing: workspace.missingPlansOf(result) };
    for (const each of files) context.addDependency(each);
    for (const each of missing) context.addMissingDependency(each);
  };
  addDependencies();
  tsLoader?.afterClearing(addDependencies);
  let passed: Result = [source, inputMap];
  if (output) {
    const map = context.sourceMap === false ? undefined : output.map(true);
    passed = [output.code, map && inputMap ? composed(map, inputMap, fileName) : map];
    if (tsLoader?.isNext) passed = await tsLoader.compile(passed as [string, object], source);
    else if (tsLoader?.checksTypes)
      throw failure("ts-loader would type-check inlined code. List ts-inlinable/loader right after it in 'use'.");
  }
  for (const warning of warnings) context.emitWarning(failure(describeError(warning)));
  // A loader hears nothing of a build's end, so the report is written at its start.
  const all = errors.length === 0 && isNew ? workspace.writeReports() : errors;
  if (all.length > 0) throw toError(all);
  return passed;
}

/** `this` is the host's loader context, which is not typed here since the host need not be webpack. */
function inlinableLoader(this: unknown, source: string, inputMap?: object | string): void {
  const context = this as Context;
  const callback = context.async();
  transform(context, source, inputMap).then(
    ([code, map]) => callback(null, code, map as string | undefined),
    (error: Error) => callback(Object.assign(error, { hideStack: !error.stack })),
  );
}

export = inlinableLoader;
