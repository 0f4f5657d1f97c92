// `ts-inlinable build --build`: tsc --build with the transformer.
import { isStackOverflow } from "../../json";
import type { Compiler } from "../compiler";
import { noteBuildEnd } from "../summary";
import { configPathOf, readConfig, withReferences } from "../tsconfig";
import { builderFactory } from "./create-builder";
import { optionsFrom, type BuildFlags } from "./flags";
import { Reporter } from "./reporter";
import { UserError } from "./user-error";
import { watchPackages } from "./watch-packages";

export function buildSolution(ts: Compiler, tscArguments: string[], flags: BuildFlags): number {
  // A project is skipped when its files are older than its output, so a changed flag would go unnoticed.
  const [flag] = Object.entries(optionsFrom(flags)).find(([, value]) => value !== undefined) ?? [];
  if (flag) {
    throw new UserError(
      `'--${flag}' cannot be used with '--build'. Set it in each tsconfig: "plugins": [{ "name": "ts-inlinable", "${flag}": ... }]`,
    );
  }
  const named = flags.project ? [flags.project] : [];
  const { projects, buildOptions, watchOptions, errors } = ts.parseBuildCommand([
    ...named,
    ...(flags.watch ? ["--watch"] : []),
    ...tscArguments,
  ]);
  const reporter = new Reporter(ts, buildOptions);
  if (errors.length > 0) {
    reporter.reportAll(errors);
    return ts.ExitStatus.DiagnosticsPresent_OutputsSkipped;
  }

  const watcher = flags.watch ? watchPackages(ts) : undefined;
  const shared = [
    watcher?.system ?? ts.sys,
    builderFactory(ts, {}, watcher),
    reporter.report,
    ts.createBuilderStatusReporter(ts.sys),
  ] as const;
  try {
    if (flags.watch) {
      const host = ts.createSolutionBuilderWithWatchHost(...shared, reporter.watchStatus);
      return ts.createSolutionBuilderWithWatch(host, projects, buildOptions, watchOptions).build();
    }
    const host = ts.createSolutionBuilderHost(...shared, reporter.summarize);
    const builder = ts.createSolutionBuilder(host, projects, buildOptions);
    const status = buildOptions.clean ? builder.clean() : builder.build();
    noteBuildEnd({ showsGains: true });
    return status;
  } catch (error) {
    // If a tsconfig is the cause, reading it ourselves names it.
    if (isStackOverflow(error)) for (const each of projects) withReferences(ts, readConfig(ts, configPathOf(ts, each)));
    throw error;
  }
}
