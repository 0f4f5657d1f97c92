// For `Bun.plugin` and `Bun.build`.
import fs from "node:fs";
import path from "node:path";
import { noteBuildEnd } from "../summary";
import { describeError, toError } from "../workspace/errors";
import { EXTERNAL, NAME, type Answer, type Host, type Resolved } from "../workspace/host";
import type { PluginOptions } from "../workspace/options";
import { withInlineMapOver } from "../workspace/source-map";
import { answerTo, runAsync, runSync, type Steps } from "../workspace/steps";
import { Workspace } from "../workspace/workspace";
import { codeOf, isCode, LOAD_FIRST, Neighbours, type Loaded, type Neighbour } from "./neighbours";

interface BuildConfig {
  target?: string;
  conditions?: string | string[];
  external?: string[];
  packages?: string;
  tsconfig?: string;
  loader?: Record<string, string>;
  plugins?: Neighbour[];
}

/** The parts of Bun's PluginBuilder that we use. Only `Bun.build` has a `config`. */
interface Builder {
  config?: BuildConfig;
  onLoad(filter: object, callback: (request: { path: string }) => Answer<Loaded | undefined>): unknown;
  onResolve(filter: object, callback: never): unknown;
  onEnd?(callback: (result: { success: boolean }) => void): unknown;
}

declare const Bun: { resolveSync(specifier: string, directory: string): string };

// At run time an older Bun needs an answer for every file that a plugin asks for, and takes it for an ES module.
const AT_RUN_TIME = /^(?!.*[\\/]node_modules[\\/]).*\.m?tsx?$/;
const IN_BUILD = /\.[cm]?[jt]sx?$/;

function resolveAtRunTime(specifier: string, importer: string): Resolved {
  try {
    const found = Bun.resolveSync(specifier, path.dirname(importer));
    return path.isAbsolute(found) ? found : EXTERNAL;
  } catch {
    return undefined;
  }
}

/** Bun does not lend a plugin its bundler's resolver. That one differs from the run time's in these ways. */
function resolveInBuild(config: BuildConfig, workspace: Workspace, specifier: string, importer: string): Resolved {
  const { ts } = workspace;
  const { target = "browser", external = [], conditions = [] } = config;
  const found = resolveAtRunTime(specifier, importer);
  const isExternal = (pattern: string): boolean => {
    const [prefix, suffix] = pattern.split("*");
    const matches = (name: string): boolean =>
      suffix === undefined
        ? name === prefix || name.startsWith(`${prefix}/`)
        : name.startsWith(prefix) && name.endsWith(suffix);
    return matches(specifier) || (typeof found === "string" && (matches(found) || path.resolve(pattern) === found));
  };
  const isPackage = !/^[.#/]/.test(specifier) && !workspace.isAlias(specifier, importer);
  if (external.some(isExternal) || (config.packages === "external" && isPackage)) return EXTERNAL;

  const hasBrowserField = (fileName: string): boolean => {
    const manifest = ts.findConfigFile(path.dirname(fileName), ts.sys.fileExists, "package.json");
    return !!manifest && !!ts.readConfigFile(manifest, ts.sys.readFile).config?.browser;
  };
  if (target === "browser" && [importer, found].some((each) => typeof each === "string" && hasBrowserField(each)))
    return { why: `the "browser" field of a package.json may put another file in its place` };
  if (specifier.startsWith(".")) return found;
  const options = {
    ...workspace.compilerOptionsOf(importer),
    module: ts.ModuleKind.Preserve,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    customConditions: [target, ...(target === "bun" ? ["node"] : []), ...[conditions].flat()],
    noDtsResolution: true,
  };
  return ts.resolveModuleName(specifier, importer, options, ts.sys).resolvedModule?.resolvedFileName ?? found;
}

const RUN_TIME: Host = {
  resolve: resolveAtRunTime,
  read: (fileName) => (AT_RUN_TIME.test(fileName) ? undefined : { why: "Bun runs its file without asking plugins" }),
};

function hostInBuild(config: BuildConfig, workspace: Workspace, neighbours: Neighbours): Host {
  return {
    knowsLoads: true,
    async resolve(specifier, importer) {
      const request = {
        path: specifier,
        importer,
        resolveDir: path.dirname(importer),
        namespace: "file",
        kind: "import-statement",
      };
      const { path: taken, namespace = "file", external } = (await neighbours.resolve(request)) ?? {};
      if (external) return EXTERNAL;
      if (taken) return namespace === "file" ? taken : `${namespace}:${taken}`;
      return resolveInBuild(config, workspace, specifier, importer);
    },
    read: (fileName) => neighbours.read({ path: path.normalize(fileName) }),
  };
}

/** `--hot` and `--watch` overlook a file that a plugin loads. They do follow one that is imported as an asset. */
function watchAtRunTime(fileName: string): void {
  import(`${fileName}?${NAME}`, { with: { type: "file" } }).catch(() => undefined);
}

function setUp(build: Builder, options: PluginOptions | undefined): void {
  const { config } = build;
  const traits = { root: process.cwd(), tsconfig: config?.tsconfig, loadsPackages: !!config };
  const workspace = new Workspace({ ...traits, skipping: config ? "declared" : "none" }, options);
  const neighbours = new Neighbours(build, config?.plugins ?? []);
  const host = config ? hostInBuild(config, workspace, neighbours) : RUN_TIME;
  // `bun --hot` loads every file again in the same process.
  const seen = new Set<string>();

  function* load(request: { path: string }): Steps<Loaded | undefined> {
    const { path: fileName } = request;
    const extension = path.extname(fileName);
    const loader = config?.loader?.[extension] ?? extension.replace(/^\.[cm]?/, "");
    if (!workspace.wants(fileName) || !isCode(loader)) return undefined;
    if (seen.has(fileName)) {
      seen.clear();
      workspace.invalidate();
      neighbours.startBuild();
    }
    const isFirst = seen.size === 0;
    seen.add(fileName);
    if (!config) watchAtRunTime(fileName);

    const loaded = config && (yield* answerTo(neighbours.load(request)));
    const text = loaded ? codeOf({ loader, ...loaded }) : fs.readFileSync(fileName, "utf8");
    if (text === undefined) return loaded;
    const { output, errors, warnings } = yield* workspace.steps(fileName, text, host);
    const all = errors.length === 0 && isFirst ? workspace.writeReports() : errors;
    if (all.length > 0) throw toError(all);
    for (const warning of warnings) console.warn(describeError(warning));
    if (!output) return loaded ?? (config ? undefined : { contents: text, loader });
    return { loader: loader === "js" ? "jsx" : loader, ...loaded, contents: withInlineMapOver(output, fileName, text) };
  }

  // `require` cannot wait, and Bun refuses it a file for which a plugin gives a promise.
  if (!config)
    return void build.onLoad({ filter: AT_RUN_TIME, namespace: "file" }, (request) => runSync(load(request)));
  build.onLoad({ filter: IN_BUILD, namespace: "file" }, (request) => runAsync(load(request)));
  build.onEnd?.(({ success }) => void (success && noteBuildEnd({ advice: LOAD_FIRST, showsGains: true })));
}

function inlinable(options?: PluginOptions): { name: string; setup(build: unknown): void } {
  return { name: NAME, setup: (build) => setUp(build as Builder, options) };
}

export = inlinable;
