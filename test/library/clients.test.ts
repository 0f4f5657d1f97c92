import { rollup } from "rollup";
import { dts } from "rollup-plugin-dts";
import { describe, expect, test } from "vitest";
import { SCENARIOS, type Scenario } from "./support/scenarios";
import { calleesOf, Workspace, type BuildSettings, type Folder, type Format } from "./support/workspace";
import { isLong } from "../support/long";

interface Setup extends BuildSettings {
  library: Format;
  client: Format;
}

const SETUPS: Setup[] = [
  { library: "module", client: "module" },
  { library: "commonjs", client: "commonjs", compiler: "typescript-5.9" },
  ...(isLong
    ? ([
        { library: "commonjs", client: "module" },
        { library: "module", client: "commonjs" },
      ] as const)
    : []),
];

/** The library's dependency is installed under it, where the client cannot import it. */
function installLibrary(workspace: Workspace, scenario: Scenario, setup: Setup, plugin: object | "plain"): Folder {
  const { compiler, library: type } = setup;
  const base = scenario.base && workspace.package("base", scenario.base, { type }).buildLibrary(plugin, { compiler });
  const library = workspace.package("lib", scenario.library, { type, ...scenario.manifest });
  if (base) library.install(base);
  library.buildLibrary(plugin, { compiler, compilerOptions: scenario.compilerOptions });
  const client = workspace.package("client", { "main.ts": scenario.client }, { type: setup.client }).install(library);
  if (base) workspace.package("lib", {}, { type, ...scenario.manifest }, "client/node_modules/lib").install(base);
  return client;
}

describe.each(Object.entries(SCENARIOS))("%s", (_, scenario) => {
  let oracle: unknown;
  function plainResult(): unknown {
    if (oracle) return oracle;
    using workspace = new Workspace();
    const client = installLibrary(workspace, scenario, SETUPS[0], "plain");
    client.build("plain");
    return (oracle = client.run());
  }

  function expectInlined(client: Folder, settings?: BuildSettings): void {
    expect(calleesOf(client.build({}, settings), "inlined")).toEqual(expect.arrayContaining(scenario.inlined));
    expect(client.run()).toEqual(plainResult());
  }

  test.each(SETUPS)("a $client client inlines from a $library library", (setup) => {
    using workspace = new Workspace();
    const client = installLibrary(workspace, scenario, setup, {});
    expectInlined(client, { compiler: setup.compiler });
    if (setup !== SETUPS[0]) return;
    client.build({ optimize: "none" }, { compilerOptions: { verbatimModuleSyntax: true } });
    expect(client.run()).toEqual(plainResult());
    if (scenario.needsTransformer) return;
    client.build("plain");
    expect(client.run()).toEqual(plainResult());
  });

  test("a client inlines after rollup has bundled the code and the declarations", async () => {
    using workspace = new Workspace();
    const client = installLibrary(workspace, scenario, SETUPS[0], {});
    const built = workspace.path("lib/dist");
    const entries = ["index", "extra"].filter((name) => name === "index" || `${name}.ts` in scenario.library);
    client.remove("node_modules/lib/dist");
    for (const extension of [".js", ".d.ts"]) {
      const bundle = await rollup({
        input: Object.fromEntries(entries.map((name) => [name, `${built}/${name}${extension}`])),
        external: ["base", /^node:/],
        plugins: extension === ".js" ? [] : [dts()],
        logLevel: "silent",
      });
      await bundle.write({ dir: client.path("node_modules/lib/dist") });
    }
    expectInlined(client);
  });
});
