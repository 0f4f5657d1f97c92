// The bundlers' way to build: the transformer edits each file's text, a package's too, and a compiler then takes the result.
import path from "node:path";
import ts from "typescript";
import { edited, resolveAsNode, Session } from "../../dist/session.js";
import { createCompilation, emitPlain } from "./build.mjs";

/** A host that hands over every file. */
const HOSTING = {
  skipping: "none",
  resolveInstalled: resolveAsNode,
  loadsPackages: true,
  followsTsconfig: true,
  keepsLinksOf: () => true,
  whyWithheld: () => undefined,
  linkingSessionOf: () => undefined,
  mayAssignFieldsOfJavaScript: () => false,
};
const AS_HOSTED = {
  module: ts.ModuleKind.Preserve,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  isolatedModules: true,
};

export function emitBundled(program) {
  const { optimize, auto = false, trust, wholeProgram, verify, packages } = program.options;
  const compilation = createCompilation(program, AS_HOSTED);
  const session = new Session(compilation, { optimize, auto, trust, wholeProgram, verify, packages }, ts, HOSTING);
  const textsOf = (files) =>
    Object.fromEntries(
      files.map((file) => [
        path.posix.relative(compilation.getCurrentDirectory(), file.fileName),
        edited(file, session.splice(file)?.edits ?? [], 0, file.text.length).text,
      ]),
    );
  const [own, installed] = [textsOf(session.files), textsOf(session.packageFiles)];
  const files = [...session.files, ...session.packageFiles];
  const diagnostics = [...session.optionDiagnostics(), ...files.flatMap((file) => session.diagnosticsOf(file))];
  const calls = session.calls();
  const edits = createCompilation({ options: program.options, files: own });
  // The compiler would mend some broken text, where a bundler stops.
  const [error] = edits.getSyntacticDiagnostics();
  if (error) throw new Error(`The edited text does not parse: ${error.messageText}\n${error.file.text}`);
  return { output: { ...installed, ...emitPlain(edits) }, diagnostics, calls };
}
