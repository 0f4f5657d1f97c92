// Vite and Rolldown take Rollup's plugins, so the three share these.
import path from "node:path";
import type { PluginContext, SourceDescription } from "rollup" with { "resolution-mode": "import" };
import { cached } from "../../memo";
import type { Skipping } from "../../session";
import { NO_GAINS, noteBuildEnd, noteFile } from "../summary";
import { withSlashes } from "../tsconfig";
import { describeError, toError } from "../workspace/errors";
import { EXTERNAL, isInPackage, NAME, NOT_HANDED, SOURCE_FILE, type Host, type Resolved } from "../workspace/host";
import type { Transformed, Workspace } from "../workspace/workspace";

export function isOurs(id: string, pattern = SOURCE_FILE): boolean {
  return pattern.test(id) && path.isAbsolute(id) && !isInPackage(id) && !/[\0?]|\.d\.[cm]?ts$/.test(id);
}

/** The same, or a file of a package that may be optimised where it stands. */
export function isWanted(id: string, workspace: Workspace): boolean {
  const isInstalled = /\.[cm]?js$/.test(id) && path.isAbsolute(id) && isInPackage(id) && !/[\0?]/.test(id);
  return isInstalled ? workspace.wants(id) : isOurs(id);
}

/** From the `treeshake` option. */
export function skippingUnder(treeshake: unknown): Skipping {
  if (treeshake === false) return "none";
  const { preset, moduleSideEffects = preset !== "smallest" } = (
    typeof treeshake === "object" && treeshake ? treeshake : { preset: treeshake }
  ) as Record<string, unknown>;
  return moduleSideEffects === true ? "declared" : "any";
}

export function toResolved(specifier: string, found: { id: string; external?: unknown } | null | undefined): Resolved {
  // Rollup leaves a package that it cannot find for the engine.
  if (!found) return specifier.startsWith(".") ? undefined : EXTERNAL;
  return found.external ? EXTERNAL : found.id;
}

export async function resolveIn(context: PluginContext, specifier: string, importer: string): Promise<Resolved> {
  return context.resolve(specifier, importer, { skipSelf: false }).then(
    (found) => toResolved(specifier, found),
    () => undefined,
  );
}

/** The texts that reach our `transform` hook in one build. */
export class Arrivals {
  private readonly texts = new Map<string, { text: Promise<string>; arrive(text: string): void }>();

  private slotOf(id: string): { text: Promise<string>; arrive(text: string): void } {
    return cached(this.texts, withSlashes(id), () => {
      let arrive!: (text: string) => void;
      return { text: new Promise((resolve) => (arrive = resolve)), arrive };
    });
  }

  arrive(id: string, text: string): void {
    this.slotOf(id).arrive(text);
  }

  hostFor(context: PluginContext, idOf = (fileName: string): string => fileName): Host {
    return {
      knowsLoads: true,
      resolve: (specifier, importer) => resolveIn(context, specifier, idOf(importer)),
      read: (fileName) => {
        // Waiting for the load to end would never end in an import cycle. It is enough that it gets as far as us.
        const loaded = context.load({ id: idOf(fileName) }).then(
          () => NOT_HANDED,
          () => ({ why: "the build fails to load its file" }),
        );
        return Promise.race([this.slotOf(fileName).text, loaded]);
      },
    };
  }
}

/** Where the bundler finds nothing, an import still follows the tsconfig's `paths`. */
export function resolvePaths(
  context: PluginContext,
  workspace: Workspace,
  specifier: string,
  importer: string | undefined,
): Promise<Awaited<ReturnType<PluginContext["resolve"]>> | string> | undefined {
  const from = importer?.replace(/\?.*/, "");
  if (!from || !workspace.isAlias(specifier, from)) return undefined;
  return context
    .resolve(specifier, importer, { skipSelf: true })
    .then((found) => found ?? workspace.resolveSource(specifier, from) ?? null);
}

export function report(context: PluginContext, { errors, warnings }: Transformed): void {
  for (const warning of warnings) context.warn(describeError(warning));
  if (errors.length > 0) context.error(toError(errors));
}

/** Rollup follows only the first source of a transform's map. */
export function followsCallees(context: PluginContext): boolean {
  return "rolldownVersion" in context.meta;
}

export function shakingOf({ parts }: Transformed): Pick<SourceDescription, "moduleSideEffects"> {
  const keeps = parts.some(({ session, file }) => session.mustNotBeShaken(file));
  return keeps ? { moduleSideEffects: "no-treeshake" } : {};
}

/** Rollup would reuse a caller because its own text is the same. It must also see each callee's text again. */
export function mustTransformAgain(workspace: Workspace, fileName: string, meta: object): true | null {
  if (NAME in meta || workspace.hasMarkersAround(fileName) || workspace.mayBeOfPackage(fileName)) return true;
  if (isInPackage(fileName)) return null;
  noteFile(withSlashes(fileName), NO_GAINS);
  return null;
}

export function endBuild(
  context: PluginContext,
  workspace: Workspace,
  failure: Error | undefined,
  { logLevel = "info", isProduction = true }: { logLevel?: string; isProduction?: boolean },
): void {
  const { watchMode: isWatching } = context.meta;
  if (isWatching) for (const input of workspace.inputs) context.addWatchFile(input);
  if (failure) return;
  writeReports(context, workspace);
  if (logLevel === "silent" || logLevel === "error") return;
  const advice = "the build's input leads to your TypeScript, and not to JavaScript that was built from it";
  noteBuildEnd({ advice, showsGains: isProduction && logLevel !== "warn", isWatching });
}

export function writeReports(context: PluginContext, workspace: Workspace): void {
  const errors = workspace.writeReports();
  if (errors.length > 0) context.error(toError(errors));
}
