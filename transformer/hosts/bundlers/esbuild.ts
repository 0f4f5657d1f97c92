import fs from "node:fs";
import path from "node:path";
import type { BuildOptions, Loader, OnLoadArgs, OnLoadResult, PartialMessage, Plugin, PluginBuild } from "esbuild";
import type { ClassRenaming } from "../../session";
import { noteBuildEnd } from "../summary";
import type { BuildError } from "../workspace/errors";
import { EXTERNAL, NAME, SOURCE_FILE, type Host } from "../workspace/host";
import type { PluginOptions } from "../workspace/options";
import { withInlineMapOver } from "../workspace/source-map";
import { Workspace } from "../workspace/workspace";
import { codeOf, isCode, LOAD_FIRST, Neighbours } from "./neighbours";

function toMessage({ message, place }: BuildError): PartialMessage {
  // esbuild counts columns in bytes.
  const location = place && { ...place, column: Buffer.byteLength(place.lineText.slice(0, place.column)) };
  return { text: message, location };
}

function renamingUnder(options: BuildOptions): ClassRenaming | undefined {
  const { bundle, keepNames, minify, minifyIdentifiers = minify, target = [], supported } = options;
  if (keepNames || minifyIdentifiers) return undefined;
  const isModern = [target].flat().every((each) => /^(es(next|202[2-9])|node(1[7-9]|[2-9]\d)[.\d]*)$/i.test(each));
  if (!(supported?.["class-static-blocks"] ?? isModern)) return "with static blocks too";
  return bundle ? "self-mentioning" : undefined;
}

function hostFor(build: PluginBuild, neighbours: Neighbours): Host {
  const pluginData = new Map<string, unknown>();
  return {
    knowsKinds: true,
    knowsLoads: true,
    async resolve(specifier, importer, kind) {
      const from = { importer: path.normalize(importer), resolveDir: path.dirname(importer), namespace: "file" };
      const found = await build.resolve(specifier, {
        ...from,
        kind: kind === "require" ? "require-call" : "import-statement",
      });
      if (found.errors.length > 0) return undefined;
      if (found.external) return EXTERNAL;
      pluginData.set(found.path, found.pluginData);
      return found.namespace === "file" ? found.path + found.suffix : `${found.namespace}:${found.path}`;
    },
    read(fileName) {
      const file = path.normalize(fileName);
      if (!loadsAsCode(build, file)) return { why: "the build loads its file as something other than code" };
      const request: OnLoadArgs = {
        path: file,
        namespace: "file",
        suffix: "",
        with: {},
        pluginData: pluginData.get(file),
      };
      return neighbours.read(request);
    },
  };
}

function loadsAsCode({ initialOptions }: PluginBuild, fileName: string): boolean {
  const loaders = Object.entries(initialOptions.loader ?? {}).filter(([extension]) => fileName.endsWith(extension));
  return loaders.every(([, loader]) => isCode(loader));
}

function setUp(build: PluginBuild, options: PluginOptions | undefined): void {
  const {
    absWorkingDir: root = process.cwd(),
    tsconfig,
    tsconfigRaw,
    bundle,
    ignoreAnnotations,
    logLevel,
    plugins = [],
  } = build.initialOptions;
  const workspace = new Workspace(
    {
      root,
      tsconfig,
      skipping: bundle && !ignoreAnnotations ? "declared" : "none",
      loadsPackages: bundle,
      followsTsconfig: !tsconfigRaw,
      renamesClasses: renamingUnder(build.initialOptions),
    },
    options,
  );
  const neighbours = new Neighbours(build, plugins);
  const host = hostFor(build, neighbours);

  const sent = new Set<string>();
  const isNewToBuild = (key: string): boolean => sent.size < sent.add(key).size;
  build.onStart(() => {
    workspace.invalidate();
    neighbours.startBuild();
    sent.clear();
  });
  build.onLoad({ filter: SOURCE_FILE, namespace: "file" }, async (request): Promise<OnLoadResult | undefined> => {
    const { path: fileName, suffix, with: attributes = {} } = request;
    if (suffix || Object.keys(attributes).length > 0 || !loadsAsCode(build, fileName)) return undefined;
    if (!workspace.wants(fileName)) return undefined;
    const loaded = (await neighbours.load(request)) as OnLoadResult | undefined;
    const text = loaded ? codeOf(loaded) : fs.readFileSync(fileName, "utf8");
    if (text === undefined) return loaded;
    const result = await workspace.transform(fileName, text, host);
    const { output, errors, warnings } = result;
    const watchFiles = [...(loaded?.watchFiles ?? []), ...workspace.newInputsOf(result)];
    // With no contents, esbuild loads the file itself.
    if (!output && errors.length + warnings.length === 0) return { ...loaded, watchFiles };
    return {
      ...loaded,
      contents: output ? withInlineMapOver(output, fileName, text) : text,
      loader: (loaded ? loaded.loader : "default") as Loader | undefined,
      // An error in the options comes with every file.
      errors: errors.filter((error) => isNewToBuild(JSON.stringify(error))).map(toMessage),
      warnings: [...(loaded?.warnings ?? []), ...warnings.map(toMessage)],
      watchFiles,
    };
  });
  let builds = 0;
  build.onEnd(({ errors }) => {
    if (errors.length > 0) return undefined;
    // Only a second build tells a plugin that esbuild is watching.
    if (logLevel !== "silent" && logLevel !== "error")
      noteBuildEnd({ advice: LOAD_FIRST, showsGains: true, isWatching: builds++ > 0 });
    return { errors: workspace.writeReports().map(toMessage) };
  });
}

function inlinable(options?: PluginOptions): Plugin {
  return { name: NAME, setup: (build) => setUp(build, options) };
}

export = inlinable;
