// The language service plugin: our errors beside TypeScript's, as the user types.
import type TS from "typescript";
import { cached } from "../../memo";
import { CODES } from "../../reasons";
import { Session } from "../../session";
import { isSupported, unsupportedMessage, type Compiler } from "../compiler";
import { optionsFor } from "../plugin-entry";

const SOURCE = "ts-inlinable";

export function createEditorPlugin(ts: Compiler): TS.server.PluginModule {
  return {
    create: ({ languageService }) =>
      isSupported(ts.version) ? withOurErrors(ts, languageService) : withVersionWarning(ts, languageService),
  };
}

function withOurErrors(ts: Compiler, service: TS.LanguageService): TS.LanguageService {
  // Every edit makes a new program.
  const sessions = new WeakMap<TS.Program, Session>();
  const sessionOf = (program: TS.Program): Session =>
    cached(sessions, program, () => new Session(program, optionsFor(program.getCompilerOptions()), ts));
  const signed = (diagnostic: TS.Diagnostic): TS.Diagnostic => ({ ...diagnostic, source: SOURCE });

  return {
    ...service,
    getSemanticDiagnostics(fileName) {
      const theirs = service.getSemanticDiagnostics(fileName);
      const program = service.getProgram();
      const file = program?.getSourceFile(fileName);
      if (!program || !file) return theirs;
      const ours = sessionOf(program).diagnosticsOf(file);
      return [...theirs, ...ours.filter((diagnostic) => !lacksUnbuiltBody(program, diagnostic)).map(signed)];
    },
    getCompilerOptionsDiagnostics() {
      const program = service.getProgram();
      const ours = program ? sessionOf(program).optionDiagnostics() : [];
      return [...service.getCompilerOptionsDiagnostics(), ...ours.map(signed)];
    },
  };
}

/** The editor reads a referenced project's sources, but its bodies are published in the declarations that a build reads. */
function lacksUnbuiltBody(program: TS.Program, { code, relatedInformation }: TS.Diagnostic): boolean {
  const declaredIn = relatedInformation?.at(-1)?.file;
  const internals = program as unknown as { isSourceOfProjectReferenceRedirect(fileName: string): boolean };
  const lacksBody = code === CODES.noBody || code === CODES.unseenCall;
  return lacksBody && !!declaredIn && internals.isSourceOfProjectReferenceRedirect(declaredIn.fileName);
}

function withVersionWarning(ts: Compiler, service: TS.LanguageService): TS.LanguageService {
  const warning: TS.Diagnostic = {
    category: ts.DiagnosticCategory.Warning,
    code: CODES.badOption,
    source: SOURCE,
    messageText: unsupportedMessage(ts.version),
    file: undefined,
    start: undefined,
    length: undefined,
  };
  return { ...service, getCompilerOptionsDiagnostics: () => [...service.getCompilerOptionsDiagnostics(), warning] };
}
