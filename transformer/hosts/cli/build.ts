// `ts-inlinable build`: tsc with the transformer.
import path from "node:path";
import type TS from "typescript";
import type { Options } from "../../options";
import { installedVersion, type Compiler } from "../compiler";
import { noteBuildEnd } from "../summary";
import { readConfig, requestFor, withSlashes } from "../tsconfig";
import { buildSolution } from "./build-solution";
import { builderFactory, createInliningProgram } from "./create-builder";
import { compilerOf, optionsFrom, requireConfig, type BuildFlags, type ProjectFlags } from "./flags";
import { Reporter } from "./reporter";
import { UserError } from "./user-error";
import { watchPackages } from "./watch-packages";

/** The last step of tsc, which the compiler exports and its typings leave out. */
interface Driver {
  emitFilesAndReportErrorsAndGetExitStatus(
    program: TS.Program | TS.BuilderProgram,
    report: TS.DiagnosticReporter,
    write: (line: string) => void,
    summarize: (errorCount: number) => void,
  ): TS.ExitStatus;
}

const LISTS_SOURCES = `the tsconfig's "include" or "files" names your sources`;

/** These make tsc do something other than build. */
const OTHER_JOBS = ["init", "showConfig", "all"];

export function build(tscArguments: string[], flags: BuildFlags): number {
  const ts = compilerOf(flags);
  if (flags.build) return buildSolution(ts, tscArguments, flags);

  const commandLine = ts.parseCommandLine(tscArguments);
  if (commandLine.errors.length > 0) {
    new Reporter(ts, commandLine.options).reportAll(commandLine.errors);
    return ts.ExitStatus.DiagnosticsPresent_OutputsSkipped;
  }
  const otherJob = OTHER_JOBS.find((name) => commandLine.options[name]);
  if (otherJob) throw new UserError(`'--${otherJob}' builds nothing. Run it with tsc.`);
  const namesFiles = commandLine.fileNames.length > 0;
  if (namesFiles && flags.project) throw new UserError("Name either a project or source files, not both.");

  const overrides = withAbsolutePaths(ts, commandLine.options);
  const config = namesFiles ? commandLine : readConfig(ts, requireConfig(ts, flags), overrides);
  if (flags.watch) {
    watch(ts, config, overrides, optionsFrom(flags));
    return ts.ExitStatus.Success;
  }
  const status = buildOnce(ts, config, optionsFrom(flags));
  // A project that is up to date emits nothing either, so it is the list of files that tells.
  const hasSources = config.fileNames.some((fileName) => !/\.(d\.[cm]?ts|json)$/.test(fileName));
  const advice = config.projectReferences?.length ? "you pass '--build' to build referenced projects" : LISTS_SOURCES;
  noteBuildEnd({ advice: hasSources ? undefined : advice, showsGains: true });
  if (config.errors.length > 0) explainCompiler(ts, flags);
  return status;
}

function withAbsolutePaths(ts: Compiler, options: TS.CompilerOptions): TS.CompilerOptions {
  const internals = ts as unknown as {
    convertToOptionsWithAbsolutePaths(given: TS.CompilerOptions, resolve: (name: string) => string): TS.CompilerOptions;
  };
  return internals.convertToOptionsWithAbsolutePaths(options, (name) => withSlashes(path.resolve(name)));
}

function buildOnce(ts: Compiler, config: TS.ParsedCommandLine, given: Options): TS.ExitStatus {
  const { options } = config;
  const isIncremental = options.incremental || options.composite;
  const host = isIncremental ? ts.createIncrementalCompilerHost(options) : ts.createCompilerHost(options);
  host.jsDocParsingMode = ts.JSDocParsingMode.ParseForTypeErrors;
  const request = { ...requestFor(ts, config), host };
  const program = isIncremental
    ? ts.createIncrementalProgram({ ...request, createProgram: builderFactory(ts, given) })
    : createInliningProgram(ts, request, given);
  const { report, summarize } = new Reporter(ts, options);
  return (ts as unknown as Driver).emitFilesAndReportErrorsAndGetExitStatus(program, report, console.log, summarize);
}

function watch(ts: Compiler, config: TS.ParsedCommandLine, overrides: TS.CompilerOptions, given: Options): void {
  const { report, watchStatus } = new Reporter(ts, config.options);
  const { configFilePath } = config.options;
  const watcher = watchPackages(ts);
  const rest = [watcher.system, builderFactory(ts, given, watcher), report, watchStatus] as const;
  if (typeof configFilePath === "string")
    ts.createWatchProgram(ts.createWatchCompilerHost(configFilePath, overrides, ...rest));
  else ts.createWatchProgram(ts.createWatchCompilerHost(config.fileNames, overrides, ...rest));
}

/** An option that the project's own tsc accepts would otherwise be refused with no hint why. */
function explainCompiler(ts: Compiler, { project = "." }: ProjectFlags): void {
  const installed = installedVersion(project);
  if (!installed || installed.startsWith(`${ts.versionMajorMinor}.`)) return;
  console.log(
    `ts-inlinable cannot run inside this project's TypeScript ${installed}, so it compiles with its own ${ts.version}. ` +
      `If only ${installed} knows an option, build from a tsconfig without it, or use a bundler plugin.`,
  );
}
