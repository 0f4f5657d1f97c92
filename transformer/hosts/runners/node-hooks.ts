// Node's hooks for `import`. A recent Node calls them on the program's thread, and an older one on a thread of their own.
import type { LoadFnOutput, LoadHookContext, ResolveFnOutput, ResolveHookContext } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import { EXTERNAL, type Answer, type Host, type Resolved } from "../workspace/host";
import { answerTo, runAsync, runSync, type Steps } from "../workspace/steps";
import { facadeOf } from "./node-facade";
import { compile, isEsm, isTypeScript, sourceFor, withoutHooks } from "./node-files";
import { hookRequire } from "./node-require";

type NextResolve = (specifier: string, context: ResolveHookContext) => Answer<ResolveFnOutput>;
type NextLoad = (url: string, context: LoadHookContext) => Answer<LoadFnOutput>;
type ResolveArguments = [specifier: string, context: ResolveHookContext, next: NextResolve];
type LoadArguments = [url: string, context: LoadHookContext, next: NextLoad];

/** The rest of the chain, as it was last given to us. A callee is looked up and read through the same hooks. */
let chain: { next: NextResolve; conditions: string[] } | undefined;
let entryPoint: string | undefined;

function* resolveSteps(...[specifier, context, next]: ResolveArguments): Steps<ResolveFnOutput> {
  const { parentURL, conditions } = context;
  chain = { next, conditions };
  try {
    const found = yield* answerTo(next(specifier, context));
    if (!parentURL) entryPoint = found.url;
    return found;
  } catch (error) {
    const source = parentURL?.startsWith("file:") ? sourceFor(specifier, fileURLToPath(parentURL)) : undefined;
    if (!source) throw error;
    return { url: pathToFileURL(source).href, shortCircuit: true };
  }
}

function* resolveImport(specifier: string, importer: string): Steps<Resolved> {
  const { next, conditions } = chain as NonNullable<typeof chain>;
  const context = { parentURL: pathToFileURL(importer).href, conditions, importAttributes: {} };
  try {
    const { url } = yield* resolveSteps(specifier, context as ResolveHookContext, next);
    return url.startsWith("file:") ? fileURLToPath(url) + new URL(url).search : EXTERNAL;
  } catch {
    return undefined;
  }
}

type Run = <Result>(steps: Steps<Result>) => Answer<Result>;

function* loadSteps(run: Run, ...[url, context, next]: LoadArguments): Steps<LoadFnOutput> {
  const fileName = url.startsWith("file:") ? fileURLToPath(url) : "";
  if (!isTypeScript(fileName)) return yield* answerTo(next(url, context));

  function* read(href: string): Steps<string> {
    const { source } = yield* answerTo(next(href, { ...context, format: "module" }));
    return Buffer.from(source as Uint8Array).toString();
  }
  const host: Host = {
    knowsKinds: true,
    resolve: (specifier, importer, kind = isEsm(importer) ? "import" : "require") =>
      kind === "import" ? run(resolveImport(specifier, importer)) : withoutHooks.resolve(specifier, importer, kind),
    read: (other) =>
      isTypeScript(other) && isEsm(other) ? run(read(pathToFileURL(other).href)) : withoutHooks.read?.(other),
  };
  if (isEsm(fileName))
    return { format: "module", source: yield* compile(fileName, yield* read(url), host), shortCircuit: true };
  // With no source, Node hands the file to `require`, and makes it `require.main`.
  if (url === entryPoint) return { format: "commonjs", shortCircuit: true };
  return { format: "module", source: yield* facadeOf(fileName, host), shortCircuit: true };
}

/** These three are for `module.register`. Its thread must find the same files for a `require` as the program's. */
export const initialize = (): void => hookRequire({ hooksReachRequiredEsm: false });
export const resolve = (...args: ResolveArguments): Promise<ResolveFnOutput> => runAsync(resolveSteps(...args));
export const load = (...args: LoadArguments): Promise<LoadFnOutput> => runAsync(loadSteps(runAsync, ...args));

/** For `module.registerHooks`, which also calls them for `require`. That has a hook of its own on every Node. */
export const syncHooks = {
  resolve: (...[specifier, context, next]: ResolveArguments): Answer<ResolveFnOutput> =>
    context.conditions.includes("import") ? runSync(resolveSteps(specifier, context, next)) : next(specifier, context),
  load: (...args: LoadArguments): LoadFnOutput => runSync(loadSteps(runSync, ...args)),
};
