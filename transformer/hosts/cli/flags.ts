// The flags that say which project to compile, and how.
import fs from "node:fs";
import path from "node:path";
import type { Options } from "../../options";
import { compilerFor, type Compiler } from "../compiler";
import { configPathOf, withSlashes } from "../tsconfig";
import { UserError } from "./user-error";

export interface ProjectFlags extends Options {
  project?: string;
}

export interface BuildFlags extends ProjectFlags {
  watch?: boolean;
  build?: boolean;
}

export function optionsFrom(flags: ProjectFlags): Options {
  const { optimize, auto, report, frozen, trust, wholeProgram, verify, packages, plan } = flags;
  // A path on the command line is relative to the shell, not to the tsconfig.
  const fromShell = (entry: string): string => (/^\.\.?[\\/]/.test(entry) ? withSlashes(path.resolve(entry)) : entry);
  return {
    optimize,
    auto,
    report: report && path.resolve(report),
    frozen: frozen?.map(fromShell),
    trust,
    wholeProgram,
    verify,
    packages,
    plan: plan && path.resolve(plan),
  };
}

export function compilerOf({ project = "." }: ProjectFlags): Compiler {
  return compilerFor(project);
}

export function findConfig(ts: Compiler, { project }: ProjectFlags, from = process.cwd()): string | undefined {
  if (project === undefined) return ts.findConfigFile(withSlashes(from), ts.sys.fileExists);
  const configPath = configPathOf(ts, project);
  if (!fs.existsSync(configPath)) throw new UserError(`Cannot find '${path.relative("", configPath)}'.`);
  return configPath;
}

export function requireConfig(ts: Compiler, flags: ProjectFlags): string {
  const configPath = findConfig(ts, flags);
  if (configPath) return configPath;
  throw new UserError("There is no tsconfig.json in this folder or above it. Create one, or name one with --project.");
}
