// The hosts that have a resolver, a module format or a watcher of their own.
import { expect, test } from "vitest";
import { PATIENTLY, tsconfig } from "../hosts/support/project";
import { hostNamed, projectFor } from "./support/hosts";
import { BUN } from "./support/installed";

const where = (place: string): string => `let calls = 0;
/* @inline always */
export function where(): string { return "${place}" + ++calls; }
`;
const mainOf = (specifier: string): string =>
  `import { where } from "${specifier}";\nconst get = () => where();\nconsole.log(get(), /where/.test(String(get)) ? "call" : "copy");\n`;
const conditional = (condition: string) => ({
  "package.json": {
    type: "module",
    imports: { "#platform": { [condition]: "./src/special.ts", default: "./src/usual.ts" } },
  },
  "src/special.ts": where("special"),
  "src/usual.ts": where("usual"),
  "src/main.ts": mainOf("#platform"),
});

test.each([
  ["Node", "node"],
  ["Jest", "node"],
  ["Bun", "bun"],
  ["Bun.build", "browser"],
  ["Rolldown", "browser"],
  ["Rspack", "node"],
])("%s copies from the file that its condition '%s' selects", async (name, condition) => {
  const host = hostNamed(name);
  expect(await host.run(projectFor(host, conditional(condition)))).toBe("special1 copy\n");
});

test.each(["module", "commonjs"])("Node runs a package of type %s, with `paths` and source maps", async (type) => {
  const project = projectFor(hostNamed("Node"), {
    "package.json": { type },
    "tsconfig.json": tsconfig({ paths: { "~/*": ["./src/*"] } }),
    "src/usual.ts": `${where("usual")}/* @inline always */\nexport function fail(): never {\n  throw new Error("meant");\n}\n`,
    "src/main.ts": `import { fail } from "./usual.js";\n${mainOf("~/usual.js")}enum Kind { One }\nif (Kind[0]) fail();\n`,
  });
  const { stdout, stderr } = await project.run(process.execPath, "--import", "ts-inlinable/register", "src/main.ts");
  expect(stdout, stderr).toBe("usual1 copy\n");
  expect(stderr).toMatch(/Error: meant\n +at .*src\/usual\.ts:6:9/);
});

test("Jest follows moduleNameMapper, hoists mocks and measures coverage", async () => {
  const project = projectFor(hostNamed("Jest"), {
    "jest.config.mjs": `export default { transform: { "\\\\.ts$": ["ts-inlinable/jest", { optimize: "none" }] }, moduleNameMapper: { "^./usual$": "<rootDir>/src/special.ts" } };`,
    ...conditional("node"),
    "src/clock.ts": `export const now = () => 1;`,
    "src/main.ts": `import { where } from "./usual";\nimport { now } from "./clock";\nexport const get = () => where() + " " + now();`,
    "main.test.ts": `import { jest } from "@jest/globals";\nimport { get } from "./src/main";
jest.mock("./src/clock", () => ({ now: () => 2 }));
test("get", () => { expect(get()).toBe("special1 2"); expect(String(get)).toContain('"special"'); });`,
  });
  const table = await project.node(
    "node_modules/jest/bin/jest.js",
    "--no-watchman",
    "--no-cache",
    "--coverage",
    "--coverageReporters",
    "text",
  );
  expect(table).toMatch(/main\.ts +\| +100/);
});

test("Jest runs ES modules", async () => {
  const project = projectFor(hostNamed("Jest"), {
    "jest.config.mjs": `export default { transform: { "\\\\.ts$": "ts-inlinable/jest" }, extensionsToTreatAsEsm: [".ts"] };`,
    ...conditional("import"),
    "main.test.ts": `import { where } from "#platform";\nconst get = () => where();
test("get", () => { expect([get(), typeof import.meta.url]).toEqual(["special1", "string"]); expect(String(get)).toContain('"special"'); });`,
  });
  await project.node("--experimental-vm-modules", "node_modules/jest/bin/jest.js", "--no-watchman", "--no-cache");
});

test("Bun requires a TypeScript file, of either format, and inlines in it", async () => {
  const host = hostNamed("Bun");
  const project = projectFor(host, {
    "src/usual.ts": where("usual"),
    "src/modern.ts": mainOf("./usual"),
    "src/old.ts": `/* @inline always */\nconst twice = (n: number) => n * 2;\nexport = (n: number) => twice(n);`,
    "src/main.ts": `require("./modern");\nconst old = require("./old");\nconsole.log(old(2), /twice/.test(old));`,
  });
  expect(await host.run(project)).toBe("usual1 copy\n4 false\n");
});

test.each([
  ["Vite", "vite.config.mjs", "resolve: { preserveSymlinks: true }, ssr: { noExternal: true },"],
  ["esbuild", "build.mjs", "preserveSymlinks: true,"],
])(
  "%s inlines from a linked package whose symlink it preserves, and keeps its two copies apart",
  async (name, file, option) => {
    const host = hostNamed(name);
    const project = projectFor(host, {
      [file]: (host.files[file] as string).replace("plugins:", `${option} plugins:`),
      "lib/package.json": { name: "lib", type: "module", exports: "./src/index.ts" },
      "lib/tsconfig.json": tsconfig({ module: "preserve" }),
      "lib/src/index.ts": `export * from "./where";`,
      "lib/src/where.ts": where("linked"),
      "src/main.ts": `import { where as other } from "../lib/src/index";\nother();\n${mainOf("lib")}console.log(where(), other());`,
    });
    project.link("lib", project.path("lib"));
    expect(await host.run(project)).toBe("linked1 copy\nlinked2 linked2\n");
  },
);

test("Rspack with a ts-loader that checks types", async () => {
  const host = hostNamed("Rspack");
  const project = projectFor(
    { ...host, packages: [...host.packages, "ts-loader"] },
    {
      "tsconfig.json": tsconfig({ module: "preserve", lib: ["es2022", "dom"] }),
      "rspack.config.mjs": (host.files["rspack.config.mjs"] as string).replace("[swc,", '["ts-loader",'),
      "src/usual.ts": where("usual"),
      "src/main.ts": mainOf("./usual"),
    },
  );
  expect(await host.run(project)).toBe("usual1 copy\n");
});

const WATCHERS = {
  Rspack: [process.execPath, "node_modules/@rspack/cli/bin/rspack.js", "build", "--watch", "-c", "test.config.mjs"],
  Rolldown: [process.execPath, "node_modules/rolldown/bin/cli.mjs", "--config", "--watch"],
  Jest: [
    process.execPath,
    "node_modules/jest/bin/jest.js",
    "--watchAll",
    "--no-watchman",
    "--cacheDirectory",
    "node_modules/.cache",
  ],
  Node: [process.execPath, "--watch", "--import", "ts-inlinable/register", "src/main.ts"],
  Bun: [BUN, "--hot", "--preload", "./preload.ts", "src/main.ts"],
};

test.each(Object.entries(WATCHERS))(
  "%s in watch mode follows an edit of a callee",
  async (name, [command, ...args]) => {
    const project = projectFor(hostNamed(name), {
      "src/usual.ts": where("first"),
      "src/index.ts": `export * from "./usual";`,
      "src/main.ts": mainOf("./index"),
    });
    const { child, output } = project.start(command, ...args);
    const isBundler = name.startsWith("R");
    const printed = async (): Promise<string> =>
      isBundler ? (await project.run(process.execPath, "dist/main.js")).stdout : output.stdout + output.stderr;
    try {
      await expect.poll(printed, PATIENTLY).toContain("first1 copy");
      // An edit may come before the watcher listens, so it is made again until it shows.
      const afterEdit = async (): Promise<string> => {
        if (!(await printed()).includes("second")) project.write({ "src/usual.ts": where("second") });
        return printed();
      };
      await expect.poll(afterEdit, { ...PATIENTLY, interval: 8000 }).toContain("second1 copy");
    } finally {
      child.kill();
    }
  },
);
