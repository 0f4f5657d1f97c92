// Where a project's output is, and what would make a build skip its work.
import fs from "node:fs";
import path from "node:path";
import type TS from "typescript";
import type { Compiler } from "../../compiler";
import { isInside, realPathOf } from "../profile/addresses";
import { UserError } from "../user-error";
import type { Places } from "./output";

/** These reuse a module without calling any loader, and do not look at the environment. */
const BUNDLER_CACHES = ["webpack", "rspack"];

export function placesOf(
  ts: Compiler,
  { options, fileNames }: TS.ParsedCommandLine,
  flags: { build?: string; out?: string },
): Places {
  const configPath = path.resolve(String(options.configFilePath));
  const directory = path.dirname(configPath);
  // Under `noEmit` the timed command may bundle, as `vite build && node dist/main.js` does, and leave a trial's build.
  const isWrittenByBuild = flags.build !== undefined || !!(options.noEmit || options.emitDeclarationOnly);
  const given = flags.out ?? options.outDir ?? (isWrittenByBuild ? path.join(directory, "dist") : directory);
  const folder = path.resolve(given);
  const sources = fileNames.filter((name) => !/\.d\.[cm]?ts$/.test(name));
  const held = [configPath, process.cwd(), ...sources].find((name) => isInside(realPathOf(folder), realPathOf(name)));
  const isFile = fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory() === false;
  if (flags.build !== undefined && (held || isFile)) {
    const fault = held ? `holds '${path.relative("", held) || "."}'` : "is a file";
    throw new UserError(
      `The output folder '${path.relative("", folder) || "."}' ${fault}. 'tune' swaps all that is in it, so --out must name a folder of nothing but output.`,
    );
  }

  // `tsc --build` writes it whatever the options say, and the build may use another tsconfig beside this one.
  const own = ts.getTsBuildInfoEmitOutputFilePath({ ...options, incremental: true });
  const beside = fs.readdirSync(directory).filter((name) => name.endsWith(".tsbuildinfo"));
  const buildInfo = [...(own ? [own] : []), ...beside].map((name) => path.resolve(directory, name));
  return { folder: held || isFile ? undefined : folder, isWrittenByBuild, buildInfo };
}

/** A bundler keeps its cache beside the nearest package.json. */
export function clearBundlerCaches(from = process.cwd()): void {
  if (!fs.existsSync(path.join(from, "package.json")))
    return path.dirname(from) === from ? undefined : clearBundlerCaches(path.dirname(from));
  for (const name of BUNDLER_CACHES)
    fs.rmSync(path.join(from, "node_modules/.cache", name), { recursive: true, force: true });
}
