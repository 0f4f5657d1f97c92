import type TS from "typescript";
import type { Options } from "../../options";
import type { Compiler } from "../compiler";
import { createPlainProgram, optionsFor } from "../plugin-entry";
import { attachSession } from "../program";
import type { PackageWatcher } from "./watch-packages";
import { Reporter } from "./reporter";

export function createInliningProgram(
  ts: Compiler,
  request: TS.CreateProgramOptions,
  given: Options,
  watcher?: PackageWatcher,
): TS.Program {
  const program = createPlainProgram(ts, request);
  const session = attachSession(program, optionsFor(request.options, given), ts);
  watcher?.follow(session);
  new Reporter(ts, request.options).reportAll(session.planWarnings());
  return program;
}

/** For incremental, watching and solution builds. We attach first, since a builder reads the versions that we stamp. */
export function builderFactory(
  ts: Compiler,
  given: Options,
  watcher?: PackageWatcher,
): TS.CreateProgram<TS.EmitAndSemanticDiagnosticsBuilderProgram> {
  return (rootNames = [], options = {}, host, oldBuilder, configFileParsingDiagnostics, projectReferences) => {
    // A builder that was read from a .tsbuildinfo file has no program, and `getProgram` would throw.
    const oldProgram = (oldBuilder as { getProgramOrUndefined(): TS.Program } | undefined)?.getProgramOrUndefined();
    const request = { rootNames, options, host, oldProgram, configFileParsingDiagnostics, projectReferences };
    const program = createInliningProgram(ts, request, given, watcher);
    return ts.createEmitAndSemanticDiagnosticsBuilderProgram(
      program,
      host as TS.CompilerHost,
      oldBuilder,
      configFileParsingDiagnostics,
    );
  };
}
