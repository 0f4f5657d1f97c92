// Jest gives a transform its configuration and not its resolver, so we make the same one from the Jest that is running.
import { createRequire } from "node:module";
import path from "node:path";
import { EXTERNAL, NOT_HANDED, type Host } from "../workspace/host";

export interface JestConfig {
  id: string;
  rootDir: string;
  runner: string;
  testEnvironment: string;
  testEnvironmentOptions: { customExportConditions?: string[] };
  transform: [pattern: string, transformer: string, options: unknown][];
  transformIgnorePatterns: string[];
}

interface Resolver {
  isCoreModule(name: string): boolean;
  resolveStubModuleName(from: string, name: string, options: object): string | null;
  resolveModule(from: string, name: string, options: object): string;
}

function resolverFor(config: JestConfig): Resolver {
  const fromRunner = createRequire(config.runner);
  const runtime = fromRunner("jest-runtime").default;
  const { ModuleMap } = createRequire(fromRunner.resolve("jest-runtime"))("jest-haste-map");
  return runtime.createResolver(config, ModuleMap.create(config.rootDir)) as Resolver;
}

export function jestHost(config: JestConfig, isEsm: boolean, ourPath: string): Host {
  const resolver = resolverFor(config);
  const ofEnvironment = /jsdom|happy-dom/.test(config.testEnvironment) ? ["browser"] : ["node", "node-addons"];
  const { customExportConditions = ofEnvironment } = config.testEnvironmentOptions;
  return {
    knowsKinds: true,
    resolve(specifier, importer, kind = "import") {
      const options = { conditions: [isEsm ? kind : "require", "default", ...customExportConditions] };
      const from = path.normalize(importer);
      try {
        const mapped = resolver.resolveStubModuleName(from, specifier, options);
        return (
          mapped ?? (resolver.isCoreModule(specifier) ? EXTERNAL : resolver.resolveModule(from, specifier, options))
        );
      } catch {
        return undefined;
      }
    },
    read(fileName) {
      const matches = (pattern: string): boolean => new RegExp(pattern).test(path.normalize(fileName));
      const transformer = config.transform.find(([pattern]) => matches(pattern))?.[1];
      return transformer === ourPath && !config.transformIgnorePatterns.some(matches) ? undefined : NOT_HANDED;
    },
  };
}
