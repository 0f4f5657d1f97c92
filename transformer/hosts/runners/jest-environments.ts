// The conditions under which Jest resolves an import come from the test's environment, which a docblock can change. A
// transform is told neither, and Jest uses one result for all test files. So we ask the environment of each.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { cached } from "../../memo";
import type { Compiler } from "../compiler";

export interface JestConfig {
  id: string;
  rootDir: string;
  roots: string[];
  runner: string;
  resolver?: string;
  testEnvironment: string;
  testEnvironmentOptions: object;
  testMatch: string[];
  testRegex: (string | RegExp)[];
  testPathIgnorePatterns: string[];
  transform: [pattern: string, transformer: string, options: unknown][];
  transformIgnorePatterns: string[];
}

type Pragmas = Record<string, string | undefined>;

export class Environments {
  /** By test file. */
  private tests: Map<string, Pragmas> | undefined;
  private readonly conditions = new Map<string, string[]>();
  private readonly fromJest: NodeJS.Require;

  constructor(
    private readonly ts: Compiler,
    private readonly config: JestConfig,
  ) {
    this.fromJest = createRequire(createRequire(config.runner).resolve("jest-runtime"));
  }

  /** Under `--watch`, a test file may be new, or have another docblock. */
  noteTest(fileName: string, text: string): void {
    if (this.tests?.size && this.isTest(fileName)) this.tests.set(fileName, this.pragmasIn(text));
  }

  /** One list for each environment that may load the file. It throws if one cannot be made. */
  conditionsFor(importer: string): string[][] {
    const tests = (this.tests ??= this.findTests());
    const own = tests.get(importer);
    const all = own ? [own] : tests.size > 0 ? [...tests.values()] : [{}];
    return [...new Set(all.map((pragmas) => this.conditionsUnder(pragmas)))];
  }

  private findTests(): Map<string, Pragmas> {
    const names = this.config.roots.flatMap((root) => this.ts.sys.readDirectory(root, undefined, ["**/node_modules"]));
    const tests = names.map((name) => path.normalize(name)).filter((name) => this.isTest(name));
    return new Map(tests.map((name) => [name, this.pragmasIn(fs.readFileSync(name, "utf8"))]));
  }

  private isTest(fileName: string): boolean {
    const { testMatch, testRegex, testPathIgnorePatterns } = this.config;
    const matches = (pattern: string | RegExp): boolean => new RegExp(pattern).test(fileName);
    if (testPathIgnorePatterns.some(matches)) return false;
    return testMatch.length > 0
      ? this.fromJest("jest-util").globsToMatcher(testMatch)(fileName)
      : testRegex.some(matches);
  }

  private pragmasIn(text: string): Pragmas {
    if (!text.includes("@jest-environment")) return {};
    const { parse, extract } = createRequire(this.config.runner)("jest-docblock");
    return parse(extract(text));
  }

  private conditionsUnder(docblockPragmas: Pragmas): string[] {
    const { "jest-environment": named, "jest-environment-options": options = "{}" } = docblockPragmas;
    return cached(this.conditions, `${named} ${options}`, () => {
      const { config, fromJest } = this;
      const requireResolveFunction = createRequire(config.runner).resolve;
      const fileName: string = named
        ? fromJest("jest-resolve").resolveTestEnvironment({ ...config, testEnvironment: named, requireResolveFunction })
        : config.testEnvironment;
      const Environment = fromJest("jest-util").interopRequireDefault(fromJest(fileName)).default;
      const testEnvironmentOptions = { ...config.testEnvironmentOptions, ...JSON.parse(options) };
      // It is never set up, which is where an environment starts its servers and databases.
      const environment = new Environment(
        { globalConfig: {}, projectConfig: { ...config, testEnvironmentOptions } },
        { console, docblockPragmas, testPath: config.rootDir },
      );
      return environment.exportConditions?.() ?? [];
    });
  }
}
