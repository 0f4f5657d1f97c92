// Which code of the listed packages is optimised where it stands, in a host that loads their files through us.
import type TS from "typescript";
import { isWrapper } from "../../lift/wrappers";
import { wantsFirstValues, type Settings } from "../../options";
import { ts } from "../../typescript";
import { mayHavePlaceholders } from "../classes/definitions";
import { isPlanned } from "../plan/planned";
import type { WithPackages } from "../publish/packages";

/** Whether the options ask for any function of a package. */
export function asksForPackages({ optimize, wholeProgram, planned, packages = [] }: Settings): boolean {
  const isOfPackage = (entry: string): boolean => packages.some((name) => entry.startsWith(`${name}/`));
  const isNamed = !!planned && [...planned.hot, ...planned.callees].some(isOfPackage);
  return optimize !== "none" && packages.length > 0 && (!!wholeProgram || isNamed);
}

/** The packages of which some file may change. A host has to hand those over. */
export function packagesThatMayChange(settings: Settings): string[] {
  return ((asksForPackages(settings) || wantsFirstValues(settings)) && settings.packages) || [];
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
  const isAsked =
    isPlanned(project, "hot", syntax) || (asksForAll(project.settings) && project.installed.isReached(syntax));
  return isAsked && !isWrapper(syntax);
}

/** Whether some function is to be optimised, or some class may have a field that starts as `undefined`. */
export function hasWork(project: WithPackages, file: TS.SourceFile): boolean {
  const functions = [...project.moduleOf(file).functions.keys()];
  const startsUndefined = (syntax: TS.Node): boolean =>
    ts.isConstructorDeclaration(syntax) &&
    (syntax.parent.members.some((member) => ts.isPropertyDeclaration(member) && !member.initializer) ||
      mayHavePlaceholders(syntax));
  return (
    functions.some((syntax) => isOptimisedInPlace(project, syntax)) ||
    (wantsFirstValues(project.settings) && functions.some(startsUndefined))
  );
}
