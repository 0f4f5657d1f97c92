#!/usr/bin/env node
// The command's grammar. Each action loads its own code, so `--help` never waits for a compiler.
import Module, { createRequire } from "node:module";
import { Command, InvalidArgumentError, Option } from "commander";
import { parseJson } from "../../json";
import { PACKAGE_NAME } from "../../options.js";
import type { BenchFlags } from "./bench/bench.js";
import { suitEngineToCompiling } from "./engine-flags.js";
import type { ExplainFlags } from "./explain/explain.js";
import type { BuildFlags, ProjectFlags } from "./flags.js";
import { keepOperands } from "./optional-values.js";
import type { TuneFlags } from "./tune/tune.js";
import { UserError } from "./user-error.js";

const requireHere = createRequire(__filename);
const { version, description } = requireHere("../../../package.json") as Record<string, string>;
const program = new Command("ts-inlinable").description(description).version(version, "-v, --version");

function loadAction<Exports>(name: string): Exports {
  suitEngineToCompiling();
  // Compiling TypeScript's 9 MB of JavaScript is much of a small build. Node has this cache from version 22.
  (Module as { enableCompileCache?(): void }).enableCompileCache?.();
  return requireHere(`./${name}`) as Exports;
}

function projectCommand(name: string, summary: string): Command {
  return program
    .command(name)
    .description(summary)
    .option("-p, --project <path>", "the tsconfig or its folder (default: the nearest tsconfig.json)")
    .addOption(
      new Option("--optimize <mode>", "what to inline for (default: speed)").choices(["none", "size", "speed"]),
    )
    .addOption(
      new Option("--auto [mode]", "consider unmarked functions too: true, false or all")
        .preset("true")
        .argParser(parseAuto),
    )
    .option("--frozen <file#Class>", "treat these classes, separated by commas, as marked @frozen", addFrozen)
    .addOption(
      new Option("--trust <what>", "what may be taken at its word (default: nothing)").choices(["nothing", "types"]),
    )
    .option("--whole-program", "promise that the build sees all code that defines, extends or replaces a member")
    .option("--no-whole-program", "make no such promise, whatever the tsconfig or the plan says")
    .option("--packages <names>", "inline from these installed packages, separated by commas", addPackages)
    .option("--plan <file>", "the plan (default: inlining.plan.json beside the tsconfig, if it is there)")
    .option("--no-plan", "read no plan")
    .option("--verify", "check at run time each promise that the build relies on");
}

const BUILD_OPTIONS = ["optimize", "auto", "frozen", "trust", "wholeProgram", "packages", "plan", "verify"];

function addFrozen(list: string, earlier: string[] = []): string[] {
  // A path may hold a comma, and a class's name cannot.
  const entries = list.split(/(?<=#[^#,/]+),/);
  if (entries.every((entry) => /^.+#[^#]+$/.test(entry))) return [...earlier, ...entries];
  throw new InvalidArgumentError("It must name a class, such as ./src/vec.ts#Vec or three#Vector3.");
}

function addPackages(list: string, earlier: string[] = []): string[] {
  const names = list.split(",");
  if (names.every((name) => PACKAGE_NAME.test(name))) return [...earlier, ...names];
  throw new InvalidArgumentError("It must list package names with no subpath, such as three,gl-matrix.");
}

function parseAuto(text: string): boolean | "all" {
  if (text === "all") return text;
  if (text === "true" || text === "false") return text === "true";
  throw new InvalidArgumentError("Allowed choices are true, false, all.");
}

function parseRounds(text: string): number {
  // With fewer, chance alone would too often make one build win every round.
  if (!/^\d+$/.test(text) || Number(text) < 6) throw new InvalidArgumentError("It must be a whole number, at least 6.");
  return Number(text);
}

function parseBudget(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) === 0)
    throw new InvalidArgumentError("It must be a whole number of seconds.");
  return Number(text);
}

function parseArguments(text: string): unknown[] {
  try {
    const value = parseJson(text);
    if (Array.isArray(value)) return value;
  } catch (error) {
    if (error instanceof RangeError) throw new InvalidArgumentError(`It cannot be read: ${error.message}.`);
  }
  throw new InvalidArgumentError(`It must be a JSON array, such as '[1000, "text"]'.`);
}

projectCommand("build", "compile as tsc does, with inlining")
  .argument("[tsc arguments...]", "files and compiler options, such as --outDir dist")
  .option("-w, --watch", "build again whenever a file changes")
  .option("-b, --build", "build referenced projects first, as tsc --build does")
  .option("--report <file>", "write what became of each call, as JSON")
  .allowUnknownOption()
  .action((tscArguments: string[], flags: BuildFlags) => {
    process.exitCode = loadAction<typeof import("./build.js")>("build.js").build(tscArguments, flags);
  });

projectCommand("check", "report marker and visibility errors, and write nothing").action((flags: ProjectFlags) => {
  process.exitCode = loadAction<typeof import("./check.js")>("check.js").check(flags);
});

projectCommand("explain", "show what became of each call, and why")
  .argument("[file[:line]]", "only the calls in this file, or on this line")
  .addOption(new Option("--json", "print JSON").conflicts("html"))
  .addOption(new Option("--html [page]", "write a page with source and output side by side").preset("inlining.html"))
  .option("--profile <file>", "rank functions and shade lines by their share of a .cpuprofile")
  .addOption(
    new Option("--report <file>", "show what a build did, from the report that it wrote").conflicts(BUILD_OPTIONS),
  )
  .option("--no-trials", "give advice without building to try it")
  .action((place: string | undefined, flags: ExplainFlags) => {
    process.exitCode = loadAction<typeof import("./explain/explain.js")>("explain/explain.js").explain(place, flags);
  });

projectCommand("tune", "profile a command, and write what makes it faster as the plan")
  .argument("[command...]", "what to run, after --")
  .option("--budget <seconds>", "how long to take", parseBudget, 300)
  .option("--build <command>", "a shell command that builds, such as 'vite build'; it is not timed")
  .option("--out <folder>", "where that command writes (default: outDir, or dist)")
  .option("--profile <file>", "take the hot code from this profile; with no command, run nothing")
  .option("--jitless", "tune for an engine with no JIT, such as Hermes")
  .option("--no-promises", "propose no trust, wholeProgram, frozen class or package")
  .action(async (command: string[], flags: TuneFlags) => {
    process.exitCode = await loadAction<typeof import("./tune/tune.js")>("tune/tune.js").tune(command, flags);
  });

projectCommand("bench", "time an exported function with calls kept and with calls inlined")
  .argument("<file>", "the file that exports the function")
  .option("--export <name>", "which function, if the file exports several")
  .option("--args <json>", "its arguments, as a JSON array", parseArguments)
  .option("--rounds <count>", "how many processes to run for each build", parseRounds, 7)
  .action(async (file: string, flags: BenchFlags) => {
    process.exitCode = await loadAction<typeof import("./bench/bench.js")>("bench/bench.js").bench(file, flags);
  });

program
  .command("diff")
  .description("compare two builds of a library, and fail if the newer one breaks clients of the older")
  .argument("<old>", "the older build")
  .argument("<new>", "the newer build")
  .action((oldPath: string, newPath: string) => {
    process.exitCode = loadAction<typeof import("./diff.js")>("diff.js").diff(oldPath, newPath);
  });

// A reader such as `head` may leave before we finish.
process.stdout.on("error", (error: NodeJS.ErrnoException) => process.exit(error.code === "EPIPE" ? undefined : 1));

program.parseAsync(keepOperands(program, process.argv.slice(2)), { from: "user" }).catch((error: Error) => {
  const showsStack = process.env.TS_INLINABLE_DEBUG && !(error instanceof UserError);
  console.error(`error: ${showsStack ? error.stack : error.message}`);
  process.exitCode = 1;
});
