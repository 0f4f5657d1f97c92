// The steps that one file goes through, in order.
import type TS from "typescript";
import { workingCopy } from "./ir/copy";
import { isClientOnly } from "./ir/policy";
import type { Module, Variable } from "./ir/variables";
import { isVerifying, verifyTree } from "./ir/verify";
import { hideDiscoveredSettings } from "./later-tools/build-flags";
import type { Rewritten } from "./lower/file";
import { chooseNames } from "./lower/names";
import { Budget, type Means } from "./optimise/budget";
import type { Decision } from "./optimise/decisions";
import type { Privacy } from "./optimise/hidden-objects";
import { Lessons } from "./optimise/lessons";
import { Optimiser, type Draft } from "./optimise/optimiser";
import { optimiseConstruction, prepareConstruction } from "./program/classes/construction";
import type { Loaded } from "./program/model/loader";
import { copiesIn, noticeOf } from "./program/packages/notices";
import { hideSymbols } from "./program/link/hide-symbols";
import { Linker } from "./program/link/linker";
import { ModuleStatements } from "./program/link/module-statements";
import type { Project } from "./program/project";
import type { Studies } from "./program/studies";
import { declareKnownMembers } from "./program/whole/known-members";
import type { Problem } from "./reasons";
import type { Optimised } from "./report/finished";
import { keptLoops } from "./report/kept-loops";
import { faultIn, problemsOf } from "./report/problems";
import { ts } from "./typescript";
import { PromiseChecks } from "./verify/checks";

export interface Outcome {
  /** Absent when the file is emitted as it stands. */
  rewritten?: Rewritten;
  /** The same tree, for the remarks. */
  optimised?: Optimised;
  decisions: Decision[];
  /** The declarations of the functions and classes that it holds copies of. */
  copied?: Set<TS.Node>;
  problems: Problem[];
  /** What the user may want to know, and that never fails a build. */
  remarks?: Problem[];
  /** The output lacks something, where other problems only keep a call. */
  isIncomplete?: boolean;
}

export function processFile(studies: Studies, means: Means | undefined, file: TS.SourceFile): Outcome {
  const { project } = studies;
  const { verify = false } = project.settings;
  const outcome = transform(studies, means, file, verify);
  if (!verify || outcome.problems.length === 0 || outcome.isIncomplete) return outcome;
  // An `always` that only a promise can meet stays a call here. It is an error only if the real build fails too.
  return { ...outcome, problems: transform(studies, means, file, false).problems };
}

function transform(studies: Studies, means: Means | undefined, file: TS.SourceFile, verify: boolean): Outcome {
  const { project } = studies;
  let optimiser: Optimiser | undefined;
  try {
    const { reach, lessons: unchecked } = studies.take(file);
    const { module, world, costs } = unchecked;
    const checks = verify ? new PromiseChecks(project, module, world) : undefined;
    const lessons = checks ? new Lessons(module, checks.world, costs) : unchecked;
    const budget = means && new Budget(module, means);
    const privacy = privacyOf(project, module);
    const draft: Draft = () => {
      const root = workingCopy(module.root);
      prepareConstruction(root, module, project, world);
      return { root, symbolless: hideSymbols(root, module) };
    };
    do optimiser = new Optimiser(lessons, privacy, draft, budget);
    while (!optimiser.optimiseModule());
    const { root, symbolless } = optimiser;
    if (isVerifying()) verifyTree(root, "the last attempt");

    const last = optimiser;
    const classes = optimiseConstruction(root, module, project, world, (node) => last.isQuiet(node));
    const linker = new Linker(project, module, reach);
    declareKnownMembers(root, module, project);
    linker.link(root, (copy) => last.optimiseCopy(copy));
    const copies = copiesIn(root, module, project.installed);
    if (checks?.instrument(root, new Set([...copies.values()].flatMap((files) => [...files]))))
      linker.hasChanged = true;
    const added = linker.imports.all;
    const moduleStatements = new ModuleStatements(project, module, root, added);

    const problems = problemsOf(project, module, last.decisions.all, linker.failures);
    problems.push(...keptLoops(project, module, root, last.decisions.expanded));
    const outcome = {
      decisions: last.decisions.all,
      copied: last.decisions.copied,
      problems,
      remarks: classes.remarks,
      isIncomplete: linker.failures.length > 0,
    };
    const hasChanged = last.hasChanged || linker.hasChanged || classes.hasChanged;
    if (!hasChanged && !moduleStatements.hasChanges && symbolless.length === 0) return outcome;
    hideDiscoveredSettings(root);
    const names = chooseNames(
      root,
      module,
      added.flatMap(({ bindings }) => [...bindings.values()]),
    );
    const noticesOf = (files: Set<Loaded>): string[] => [
      ...new Set([...files].map((each) => noticeOf(each, project.installed))),
    ];
    const notices = new Map([...copies].map(([statement, files]) => [statement, noticesOf(files)]));
    const optimised = { root, simplified: last.functions.simplified, originals: linker.originals };
    return { ...outcome, optimised, rewritten: { module, root, names, moduleStatements, notices } };
  } catch (error) {
    if (error instanceof ts.OperationCanceledException) throw error;
    return { decisions: [], problems: [faultIn(file, optimiser?.expander.current, error)], isIncomplete: true };
  }
}

function privacyOf(project: Project, module: Module): Privacy {
  const { links, hidden } = project.links.tableOf(module);
  const linked = new Set([...links.values()].map(({ variable }) => variable));
  // A client may hold a copy of an older body, which uses them in other ways.
  const published = new Set(
    [...links.values()].flatMap(({ variable, isPublished }) => (isPublished ? [variable] : [])),
  );
  // Even if every call is inlined, a function stays for the check that it does not allocate, or for a later tool.
  const isChecked = ({ initializer }: Variable): boolean =>
    initializer?.kind === "Function" &&
    (!!initializer.rule || module.markers.allocationFree.has(initializer.origin as TS.Node));
  const isUnseen = (variable: Variable): boolean =>
    isPrivate(variable, module) && !hidden.has(variable) && !published.has(variable) && !isChecked(variable);
  // Such a function leaves the tree, and what it does to a constant would be overlooked.
  const hasSymbolless = [...module.functions.values()].some(({ policy }) => isClientOnly(policy));
  return {
    isOurs: (variable) => !linked.has(variable) && isUnseen(variable),
    isLent: (variable) => !hasSymbolless && linked.has(variable) && isUnseen(variable),
    isInCycle: linked.size > 0 && project.graph.isInCycle(module.file),
  };
}

/** Whether only this file's own syntax can mention the variable. */
function isPrivate(variable: Variable, module: Module): boolean {
  if (
    variable.isIntroduced ||
    variable.exportName !== undefined ||
    variable.declaration?.getSourceFile() !== module.file
  )
    return false;
  return (
    !(module.isScript && variable.module && !variable.container) && (variable.kind === "function" || !variable.isPinned)
  );
}
