import type TS from "typescript";
import type { Options } from "../../options";
import type { Compiler } from "../compiler";
import { createPlainProgram, optionsFor } from "../plugin-entry";
import { attachSession } from "../program";

export function createInliningProgram(ts: Compiler, request: TS.CreateProgramOptions, given: Options): TS.Program {
  const program = createPlainProgram(ts, request);
  attachSession(program, optionsFor(request.options, given), ts);
  return program;
}

/** For incremental, watching and solution builds. We attach first, since a builder reads the versions that we stamp. */
export function builderFactory(
  ts: Compiler,
  given: Options,
): TS.CreateProgram<TS.EmitAndSemanticDiagnosticsBuilderProgram> {
  return (rootNames = [], options = {}, host, oldBuilder, configFileParsingDiagnostics, projectReferences) => {
    // A builder that was read from a .tsbuildinfo file has no program, and `getProgram` would throw.
    const oldProgram = (oldBuilder as { getProgramOrUndefined(): TS.Program } | undefined)?.getProgramOrUndefined();
    const request = { rootNames, options, host, oldProgram, configFileParsingDiagnostics, projectReferences };
    const program = createInliningProgram(ts, request, given);
    return ts.createEmitAndSemanticDiagnosticsBuilderProgram(
      program,
      host as TS.CompilerHost,
      oldBuilder,
      configFileParsingDiagnostics,
    );
  };
}
