// Not through unplugin, which sends esbuild every watched file again with each file that it loads.
import type { PartialMessage, Plugin, PluginBuild } from "esbuild";
import type { Compiled } from "./compile-file";
import type { BuildError } from "./errors";
import { NAME, NOT_OURS, SOURCE_FILE } from "./hooks";
import type { PluginOptions } from "./options";
import { Workspace } from "./workspace";

function toMessage({ message, place }: BuildError): PartialMessage {
  // esbuild counts columns in bytes.
  const location = place && { ...place, column: Buffer.byteLength(place.lineText.slice(0, place.column)) };
  return { text: message, location };
}

function withInlineMap({ code, map }: NonNullable<Compiled["output"]>): string {
  const encoded = Buffer.from(JSON.stringify(map)).toString("base64");
  return `${code}\n//# sourceMappingURL=data:application/json;charset=utf-8;base64,${encoded}`;
}

function setUp(build: PluginBuild, workspace: Workspace): void {
  const { absWorkingDir = process.cwd(), tsconfig } = build.initialOptions;
  workspace.root = absWorkingDir;
  // esbuild reads the tsconfig's `paths` itself.
  workspace.defaultConfig = tsconfig;

  const sent = new Set<unknown>();
  const isNewToBuild = (key: unknown): boolean => {
    const isNew = !sent.has(key);
    sent.add(key);
    return isNew;
  };
  build.onStart(() => {
    workspace.invalidate();
    sent.clear();
  });
  build.onLoad({ filter: SOURCE_FILE }, ({ path, suffix }) => {
    if (suffix || NOT_OURS.some((pattern) => pattern.test(path))) return undefined;
    const { output, errors } = workspace.compile(path);
    if (!output && errors.length === 0) return undefined;
    return {
      contents: output ? withInlineMap(output) : "",
      loader: path.endsWith("x") ? "jsx" : "js",
      // An error in the options comes with every file.
      errors: errors.filter((error) => isNewToBuild(JSON.stringify(error))).map(toMessage),
      watchFiles: workspace.inputLists.filter(isNewToBuild).flat(),
    };
  });
  build.onEnd(({ errors }) => ({ errors: errors.length > 0 ? [] : workspace.writeReports().map(toMessage) }));
}

function inlinable(options?: PluginOptions): Plugin {
  return { name: NAME, setup: (build) => setUp(build, new Workspace(options)) };
}

export = inlinable;
