// A transform for Jest that needs no other.
import { digest } from "../../digest";
import { cached } from "../../memo";
import { packageOf } from "../../session";
import type { PluginOptions } from "../workspace/options";
import { Workspace, type Transformed } from "../workspace/workspace";
import type { JestConfig } from "./jest-environments";
import { hoistMocks } from "./jest-hoisting";
import { JestHost } from "./jest-resolver";
import { checked, runnableOptions, transpile, writeReports } from "./transpile";

interface Request {
  config: JestConfig;
  configString: string;
  instrument: boolean;
  supportsStaticESM: boolean;
  /** Jest makes one for each test file, whose text comes first. */
  cacheFS: Map<string, string>;
}

interface Transformer {
  getCacheKey(text: string, fileName: string, request: never): string;
  process(text: string, fileName: string, request: never): { code: string; map: object };
}

interface Run {
  workspace: Workspace;
  host: JestHost;
  cacheFS?: object;
}

/** Jest makes a new transformer for each test file, and a program is worth keeping for longer. */
const runs = new Map<string, Run>();

function createTransformer(options?: PluginOptions): Transformer {
  const transform = (text: string, fileName: string, request: Request): [Workspace, Transformed] => {
    const { config, configString, supportsStaticESM: isEsm, cacheFS } = request;
    const run = cached(runs, JSON.stringify([configString, options, isEsm]), (): Run => {
      const workspace = new Workspace(
        {
          root: config.rootDir,
          skipping: "none",
          compilerOptions: (ts) => (isEsm ? {} : { module: ts.ModuleKind.CommonJS }),
        },
        options,
      );
      writeReports(workspace);
      return { workspace, host: new JestHost(workspace, config, isEsm, __filename), cacheFS };
    });
    if (run.cacheFS !== cacheFS) {
      const [test] = cacheFS;
      if (test) run.host.environments.noteTest(...test);
      run.workspace.invalidate();
    }
    run.cacheFS = cacheFS;
    return [run.workspace, run.workspace.transformSync(fileName, text, run.host)];
  };

  return {
    // Jest's own key is the file's text. Ours is what the file becomes, so it follows every callee.
    getCacheKey(text: string, fileName: string, request: Request) {
      const [workspace, result] = transform(text, fileName, request);
      const { output } = checked(result);
      const { ts } = workspace;
      const { configString, instrument, supportsStaticESM } = request;
      const compilerOptions = runnableOptions(ts, workspace.compilerOptionsOf(fileName), supportsStaticESM);
      const tools = [packageOf(__filename).version, ts.version, compilerOptions, configString, instrument];
      return digest(JSON.stringify([tools, fileName, text, output?.code, output?.map(true)]), 32);
    },
    process(text: string, fileName: string, request: Request) {
      const [workspace, result] = transform(text, fileName, request);
      const isEsm = request.supportsStaticESM;
      const after = isEsm ? [] : [hoistMocks(workspace.ts)];
      return transpile(workspace, checked({ ...result, warnings: [] }), { fileName, text, isEsm, after });
    },
  };
}

export = { createTransformer };
