// `ts-inlinable check`: our errors, with no output files.
import { compilerOf, type ProjectFlags } from "./flags";
import { errorsOf, openSessions } from "./inspect";
import { Reporter } from "./reporter";

export function check(flags: ProjectFlags): number {
  const ts = compilerOf(flags);
  const sessions = openSessions(ts, flags);
  const errors = ts.sortAndDeduplicateDiagnostics(sessions.flatMap((session) => errorsOf(session)));
  const reporter = new Reporter(ts);
  reporter.reportAll([...sessions.flatMap((session) => session.planWarnings()), ...errors]);
  reporter.summarize(errors.length);
  return errors.length > 0 ? ts.ExitStatus.DiagnosticsPresent_OutputsSkipped : ts.ExitStatus.Success;
}
