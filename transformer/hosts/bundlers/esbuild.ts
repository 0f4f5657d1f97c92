import type { PartialMessage, Plugin } from "esbuild";
import { createEsbuildPlugin } from "unplugin";
import type { BuildError } from "./errors";
import { sharedHooks, SOURCE_FILE } from "./hooks";
import type { PluginOptions } from "./options";
import { Workspace } from "./workspace";

function toMessage({ message, place }: BuildError): PartialMessage {
  // esbuild counts columns in bytes.
  const location = place && { ...place, column: Buffer.byteLength(place.lineText.slice(0, place.column)) };
  return { text: message, location };
}

function inlinable(options?: PluginOptions): Plugin {
  return createEsbuildPlugin<undefined, false>(() => {
    const workspace = new Workspace(options);
    const watched = new Set<string>();
    const reported = new Set<string>();
    return {
      // esbuild reads the tsconfig's `paths` itself.
      ...sharedHooks(workspace, (context, _id, { output, errors }) => {
        if (!output && errors.length === 0) return undefined;
        for (const input of workspace.inputs.filter((each) => !watched.has(each))) {
          watched.add(input);
          context.addWatchFile(input);
        }
        // An error in the options comes with every file.
        for (const error of errors.filter((each) => !reported.has(JSON.stringify(each)))) {
          reported.add(JSON.stringify(error));
          context.error({ message: error.message, loc: toMessage(error).location as BuildError["place"] });
        }
        // unplugin passes errors on only together with some code.
        return output ? undefined : ";";
      }),
      esbuild: {
        onLoadFilter: SOURCE_FILE,
        loader: (_code, id) => (id.endsWith("x") ? "jsx" : "js"),
        setup(build) {
          const { absWorkingDir = process.cwd(), tsconfig } = build.initialOptions;
          workspace.root = absWorkingDir;
          workspace.defaultConfig = tsconfig;
          build.onStart(() => reported.clear());
          build.onEnd(({ errors }) => ({ errors: errors.length > 0 ? [] : workspace.writeReports().map(toMessage) }));
        },
      },
    };
  })();
}

export = inlinable;
