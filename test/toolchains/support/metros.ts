// Each Metro that we support, behind the command that its users run.
import fs from "node:fs";
import net from "node:net";
import path from "node:path";
import { expect } from "vitest";
import { checkout, PATIENTLY, type Files, type Project } from "../../hosts/support/project";
import { recipe } from "../../hosts/support/recipes";
import { hostNamed, METRO_BUILD, METRO_PACKAGES, metroFiles, projectFor } from "./hosts";
import { INSTALLED } from "./installed";

export interface Bundle {
  code: string;
  map: string;
}

export interface Metro {
  name: string;
  /** The Node that it runs on. */
  node: string;
  /** Its entry point is src/main.ts. */
  projectWith(sources: Files): Project;
  /** The arguments of Node that make a release bundle. */
  release(platform: string, isMinified?: boolean): string[];
  /** What they wrote. */
  bundleOf(project: Project): Bundle;
  /** Those that start the dev server on the loopback address. */
  start(port: string): string[];
}

function linked(files: Files, installed: string, packages: string[]): Project {
  const project = projectFor({ ...hostNamed("Metro"), files, packages: [] }, {});
  for (const name of packages) project.link(name, path.join(installed, name));
  return project;
}

function bare(name: string, installed: string, node = process.execPath): Metro {
  return {
    name,
    node,
    projectWith: (sources) => linked({ ...metroFiles(installed), ...sources }, installed, METRO_PACKAGES),
    release: (platform, isMinified = false) => [
      ...METRO_BUILD,
      ...["--platform", platform, "--dev", "false", "--minify", String(isMinified), "--source-map"],
    ],
    bundleOf: (project) => ({ code: project.read("dist/main.js"), map: project.read("dist/main.map") }),
    start: (port) => [METRO_BUILD[0], "serve", "-c", "test.config.cjs", "--host", "127.0.0.1", "--port", port],
  };
}

export const EXPO = ["--require", path.join(checkout, "examples/expo/offline.cjs"), "node_modules/expo/bin/cli"];

// Expo watches no files under CI=1, which is part of what keeps it off the network. Nothing here may load Metro's Bundler
// or Transformer: Expo's own order of loading is what is under test.
const expoConfig = (installed: string): string => `const config = require("./recipe.cjs");
const fromExpo = require("node:module").createRequire(require.resolve("expo/package.json"));
if (process.argv.includes("start")) {
  const graph = fromExpo("@expo/metro/metro/node-haste/DependencyGraph");
  graph.default = class extends graph.default {
    constructor(config, options) { super(config, { ...options, watch: true }); }
  };
}
module.exports = {
  ...config,
  maxWorkers: 1,
  cacheStores: [new config.cacheStores[0].constructor({ root: __dirname + "/node_modules/.cache" })],
  resolver: { ...config.resolver, nodeModulesPaths: [${JSON.stringify(installed)}] },
};`;

function expo(name: string, installed: string, node = process.execPath): Metro {
  const files = {
    "package.json": { name: "app", main: "src/main.ts", dependencies: { expo: "*" } },
    "app.json": { expo: { name: "app", slug: "app", platforms: ["ios", "android"] } },
    "tsconfig.json": { extends: "expo/tsconfig.base", compilerOptions: { strict: true }, include: ["src"] },
    ".env": "EXPO_NO_TYPESCRIPT_SETUP=1",
    "recipe.cjs": recipe("Expo"),
    "metro.config.cjs": expoConfig(installed),
  };
  return {
    name,
    node,
    projectWith: (sources) => linked({ ...files, ...sources }, installed, ["expo", "react", "react-native"]),
    release: (platform, isMinified = false) => [
      ...EXPO,
      ...["export", "--platform", platform, "--no-bytecode", "--source-maps", ...(isMinified ? [] : ["--no-minify"])],
    ],
    bundleOf(project) {
      const names = fs.readdirSync(project.path("dist"), { recursive: true, encoding: "utf8" });
      const file = `dist/${names.find((each) => each.endsWith(".js"))}`;
      return { code: project.read(file), map: project.read(`${file}.map`) };
    },
    start: (port) => [...EXPO, "start", "--localhost", "--port", port],
  };
}

const installOf = (folder: string): string => path.join(import.meta.dirname, "../installs", folder, "node_modules");

/** Metro 0.88 and Expo 59 need Node 22 or later. */
export const NEW_NODE = [path.join(INSTALLED, "node-24/bin/node")].find(fs.existsSync) ?? process.execPath;

export const BARE_METROS = [bare("Metro 0.84", INSTALLED), bare("Metro 0.88", installOf("metro-0.88"), NEW_NODE)];
export const EXPOS = [
  expo("Expo 56", installOf("expo-56")),
  expo("Expo 59", path.join(checkout, "examples/expo/node_modules"), NEW_NODE),
];

export async function release(metro: Metro, project: Project, platform = "ios", isMinified = false): Promise<Bundle> {
  await project.succeed(metro.node, ...metro.release(platform, isMinified));
  return metro.bundleOf(project);
}

function freePort(): Promise<string> {
  const server = net.createServer();
  return new Promise((resolve) => {
    server.listen(0, "127.0.0.1", () => {
      const { port } = server.address() as net.AddressInfo;
      server.close(() => resolve(String(port)));
    });
  });
}

/** Starts the dev server, and gives its address. */
export async function serve(metro: Metro, project: Project): Promise<string> {
  const port = await freePort();
  const { output } = project.start(metro.node, ...metro.start(port));
  const origin = `http://localhost:${port}`;
  const state = (): Promise<string> =>
    fetch(`${origin}/status`).then(
      () => "up",
      () => output.stdout + output.stderr,
    );
  await expect.poll(state, PATIENTLY).toBe("up");
  return origin;
}
