// Which code of the listed packages is optimised where it stands, in a host that loads their files through us.
import type TS from "typescript";
import type { Settings } from "../../options";
import { ts, unwrap } from "../../typescript";
import { outermost } from "../../markers/shapes";
import { isPlanned } from "../plan/planned";
import type { WithPackages } from "../publish/packages";

/** Whether the options ask for any function of a package. */
export function asksForPackages({ optimize, wholeProgram, planned, packages = [] }: Settings): boolean {
  const isOfPackage = (entry: string): boolean => packages.some((name) => entry.startsWith(`${name}/`));
  return optimize !== "none" && (!!wholeProgram || !!planned?.hot.some(isOfPackage));
}

/** Whether every function is asked for, and not just a plan's hot ones. */
export function asksForAll({ wholeProgram, planned }: Settings): boolean {
  return !!wholeProgram && !planned?.isAlone;
}

/** A package has no markers, so its functions are weighed as the project's are under `auto`. */
export function settingsInPackages(settings: Settings): Settings {
  return { ...settings, auto: settings.auto || true };
}

/** The code around such functions runs once, and a bundler can drop it only in the shape that its author gave it. */
export function isOptimisedInPlace(project: WithPackages, syntax: TS.Node | undefined): boolean {
  if (!syntax || !asksForPackages(project.settings) || !ts.isFunctionLike(syntax)) return false;
  return isPlanned(project, "hot", syntax) || (asksForAll(project.settings) && !isWrapper(syntax));
}

export function hasChosenCode(project: WithPackages, file: TS.SourceFile): boolean {
  return [...project.moduleOf(file).functions.keys()].some((syntax) => isOptimisedInPlace(project, syntax));
}

/** `(function () {})()`, the same with `.call(this)`, and the factory that a UMD header is given. */
export function isWrapper(syntax: TS.Node): boolean {
  const written = ts.isExpression(syntax) ? outermost(syntax) : syntax;
  const { parent } = written;
  const call = ts.isPropertyAccessExpression(parent) ? parent.parent : parent;
  if (!ts.isCallExpression(call)) return false;
  const callee = unwrap(call.expression);
  return ts.isFunctionLike(ts.isPropertyAccessExpression(callee) ? unwrap(callee.expression) : callee);
}
