import type TS from "typescript";
import type { Module, Variable } from "../ir/variables";
import type { Markers } from "../ir/policy";
import { declaresStrict } from "../later-tools/directives";
import { targetOf, ts } from "../typescript";
import { isCommonJsModule } from "./common-js";
import { adoptTopLevel, declareStatements, declareVars } from "./declarations";
import { separateInnerName } from "./inner-names";
import { Lifter, type LiftHost } from "./lifter";
import { liftStatements } from "./statements";

/** Turns a source file into the core's tree. */
export function liftModule(file: TS.SourceFile, markers: Markers, host: LiftHost, isInCycle: boolean): Module {
  const isCommonJs = isCommonJsModule(file);
  const isScript = !ts.isExternalModule(file) && !isCommonJs;
  const { jsx } = host.options ?? {};
  const module: Module = {
    file,
    options: host.options ?? {},
    target: host.options ? targetOf(host.options) : ts.ScriptTarget.ESNext,
    leavesJsx: !!host.isHosted || jsx === ts.JsxEmit.Preserve || jsx === ts.JsxEmit.ReactNative,
    markers,
    root: { kind: "Block", body: [] },
    variables: new Map(),
    topLevel: new Map(),
    pinnedLocals: new Map(),
    functions: new Map(),
    labelNames: new Set(),
    isStrict: declaresStrict(file) || (isCommonJs ? isMadeStrict(file, host) : !isScript || host.isAlwaysStrict),
    isScript,
    isCommonJs,
    fixedCalls: new Map(),
  };
  const lifter = new Lifter(module, host);
  for (const variable of host.given ?? []) lifter.scope.names.set(variable.name, variable);
  declareVars(lifter, file.statements);
  declareStatements(lifter, file.statements);
  adoptTopLevel(lifter);
  module.topLevel = lifter.scope.names;
  if (isScript) for (const variable of module.topLevel.values()) shareWithOtherScripts(variable);

  module.root.body = liftStatements(lifter, file.statements, true);
  lifter.scope.close(
    (variable) => isScript || (isInCycle && variable.exportName !== undefined),
    // Any other would throw.
    ({ kind }) => !host.isInstalled || kind === "var",
  );
  lifter.classDeclarations.forEach(separateInnerName);
  lifter.rules.finish();
  for (const call of markers.calls.keys()) {
    if (!lifter.liftedCalls.has(call) && !module.fixedCalls.has(call)) module.fixedCalls.set(call, undefined);
  }
  return module;
}

/** TypeScript opens such a file with "use strict". A bundler may not. */
function isMadeStrict(file: TS.SourceFile, { isHosted, isAlwaysStrict, options }: LiftHost): boolean {
  return !isHosted && (isAlwaysStrict || (ts.isExternalModule(file) && options?.module !== ts.ModuleKind.Preserve));
}

function shareWithOtherScripts(variable: Variable): void {
  variable.isPinned = variable.isCaptured = variable.isFixed = true;
  variable.isMutable ||= variable.kind === "let";
}
