// Node's hooks for ES modules. They run on a thread of their own.
import type { LoadFnOutput, LoadHook, ResolveFnOutput, ResolveHook, ResolveHookContext } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import { EXTERNAL, NOT_HANDED, type Host } from "../workspace/host";
import { isEsm, isTypeScript, sourceFor, toJavaScript, workspace } from "./node-files";
import { writeReports } from "./transpile";

/** The rest of each chain, as it was last given to us. A callee is looked up and read through the same hooks. */
let next: { resolve: Parameters<ResolveHook>[2]; conditions: string[] } | undefined;
let hasReported = false;

export async function resolve(...[specifier, context, nextResolve]: Parameters<ResolveHook>): Promise<ResolveFnOutput> {
  const { parentURL, conditions } = context;
  next = { resolve: nextResolve, conditions };
  try {
    return await nextResolve(specifier, context);
  } catch (error) {
    const source = parentURL?.startsWith("file:") ? sourceFor(specifier, fileURLToPath(parentURL)) : undefined;
    if (!source) throw error;
    return { url: pathToFileURL(source).href, shortCircuit: true };
  }
}

export async function load(...[url, context, nextLoad]: Parameters<LoadHook>): Promise<LoadFnOutput> {
  const fileName = url.startsWith("file:") ? fileURLToPath(url) : "";
  if (!isTypeScript(fileName)) return nextLoad(url, context);
  // Node then hands the file to `require`, whose hook compiles it.
  if (!isEsm(fileName)) return { format: "commonjs", shortCircuit: true };

  const read = async (href: string): Promise<string> => {
    const { source } = await nextLoad(href, { ...context, format: "module" });
    return Buffer.from(source as Uint8Array).toString();
  };
  const text = await read(url);
  const host: Host = {
    async resolve(specifier, importer) {
      const { resolve: nextResolve, conditions } = next as NonNullable<typeof next>;
      const request = { parentURL: pathToFileURL(importer).href, conditions, importAttributes: {} };
      const found = await resolve(specifier, request as ResolveHookContext, nextResolve).catch(() => undefined);
      if (!found?.url.startsWith("file:")) return found && EXTERNAL;
      return fileURLToPath(found.url) + new URL(found.url).search;
    },
    read: (other) => (isTypeScript(other) ? read(pathToFileURL(other).href) : NOT_HANDED),
  };
  const source = toJavaScript(fileName, text, await workspace.transform(fileName, text, host));
  if (!hasReported) writeReports(workspace);
  hasReported = true;
  return { format: "module", source, shortCircuit: true };
}
