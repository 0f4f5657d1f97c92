// Jest gives a transform its configuration and not its resolver, so we make the same one from the Jest that is running.
import { createRequire } from "node:module";
import path from "node:path";
import type { ImportKind } from "../../session";
import { EXTERNAL, isInPackage, NOT_HANDED, type Host, type Resolved } from "../workspace/host";
import type { Workspace } from "../workspace/workspace";
import { Environments, type JestConfig } from "./jest-environments";

interface Resolver {
  isCoreModule(name: string): boolean;
  resolveStubModuleName(from: string, name: string, options: object): string | null;
  resolveModule(from: string, name: string, options: object): string;
}

export class JestHost implements Host {
  readonly knowsKinds = true;
  readonly environments: Environments;
  private readonly resolver: Resolver;
  private readonly ownConditions: Record<ImportKind, string[]>;

  constructor(
    private readonly workspace: Workspace,
    private readonly config: JestConfig,
    private readonly isEsm: boolean,
    private readonly ourPath: string,
  ) {
    const fromRunner = createRequire(config.runner);
    const { ModuleMap } = createRequire(fromRunner.resolve("jest-runtime"))("jest-haste-map");
    this.resolver = fromRunner("jest-runtime").default.createResolver(config, ModuleMap.create(config.rootDir));
    this.environments = new Environments(workspace.ts, config);
    const node = parseInt(fromRunner("jest-runtime/package.json").version) >= 30 ? ["node"] : [];
    this.ownConditions = { import: ["import", "default"], require: ["require", "default", ...node] };
  }

  resolve(specifier: string, importer: string, kind?: ImportKind): Resolved {
    const from = path.normalize(importer);
    const own = this.ownConditions[this.isEsm && !from.endsWith(".cts") ? (kind ?? "import") : "require"];
    const plain = this.resolveUnder(own, specifier, from);
    // Environments cost time to find and to make, so they are asked only about an import that code may be copied through.
    const isPath = specifier.startsWith(".") && !this.config.resolver;
    const mayLend =
      kind || (typeof plain === "string" && !isInPackage(plain)) || this.workspace.leadsToBodies(specifier, importer);
    if (isPath || !mayLend) return plain;
    try {
      // Whether Jest heeds "module-sync" depends on its version and on Node's.
      const lists = this.environments.conditionsFor(from).flatMap((list) => [list, [...list, "module-sync"]]);
      const [first, ...others] = new Set(lists.map((list) => this.resolveUnder([...own, ...list], specifier, from)));
      return others.length === 0 ? first : { why: `'${specifier}' is another file in each of the tests' environments` };
    } catch (error) {
      return { why: `a test environment does not tell its conditions (${(error as Error).message.split("\n")[0]})` };
    }
  }

  private resolveUnder(conditions: string[], specifier: string, from: string): Resolved {
    const { resolver } = this;
    try {
      return (
        resolver.resolveStubModuleName(from, specifier, { conditions }) ??
        (resolver.isCoreModule(specifier) ? EXTERNAL : resolver.resolveModule(from, specifier, { conditions }))
      );
    } catch {
      return undefined;
    }
  }

  read(fileName: string): typeof NOT_HANDED | undefined {
    const { transform, transformIgnorePatterns } = this.config;
    const matches = (pattern: string): boolean => new RegExp(pattern).test(path.normalize(fileName));
    const transformer = transform.find(([pattern]) => matches(pattern))?.[1];
    return transformer === this.ourPath && !transformIgnorePatterns.some(matches) ? undefined : NOT_HANDED;
  }
}
