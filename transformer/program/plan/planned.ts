// Finds the functions that the plan names, in the project and in the listed packages.
import path from "node:path";
import type TS from "typescript";
import { cached } from "../../memo";
import { ts } from "../../typescript";
import type { WithPackages } from "../publish/packages";
import { namedFunctionAround, namedFunctionsIn, pathInPlan, type NamedFunction } from "./names";

type List = "hot" | "callees";

const found = new WeakMap<WithPackages, Map<List, Map<TS.SourceFile, Map<TS.Node | undefined, string>>>>();

function pathOf(entry: string): string {
  return entry.replace(/(?<=\.[cm]?[jt]sx?)#.*/, "");
}

/** The functions of one file that a list names, each with its entry. Asking reads no other file. */
function listedIn(project: WithPackages, list: List, file: TS.SourceFile): Map<TS.Node | undefined, string> {
  const lists = cached(found, project, () => new Map());
  return cached(
    cached(lists, list, () => new Map()),
    file,
    () => {
      const home = pathInPlan(file, project);
      const entries = new Set(project.settings.planned?.[list].filter((entry) => pathOf(entry) === home));
      // Creating the checker is what sets each node's parent.
      if (entries.size === 0 || !project.checker) return new Map();
      const named = [...namedFunctionsIn(file)].map(([node, spelling]) => [node, `${home}#${spelling}`] as const);
      return new Map(named.filter(([, entry]) => entries.has(entry)));
    },
  );
}

/** For each entry of a list, the functions of that name. A getter and its setter share one, as do two copies of a package. */
export function functionsIn(project: WithPackages, list: List): Map<string, NamedFunction[]> {
  const { program, directory, installed, settings } = project;
  const entries = new Map((settings.planned?.[list] ?? []).map((entry) => [entry, [] as NamedFunction[]]));
  const paths = [...new Set([...entries.keys()].map(pathOf))];
  const own = paths.flatMap((name) => program.getSourceFile(path.resolve(directory, name)) ?? []);
  const ofPackages = paths.some((name) => installed.lists(name)) ? (installed.analysis?.files ?? []) : [];
  const files = [
    ...own.filter((file) => project.isOwn(file)),
    ...ofPackages.flatMap(({ module }) => module?.file ?? []),
  ];
  for (const file of new Set(files))
    for (const [node, entry] of listedIn(project, list, file)) entries.get(entry)?.push(node as NamedFunction);
  return entries;
}

/**
 * Whether unmarked calls are considered at this syntax. A plan's hot functions always have that. The user's `auto` gives it
 * to the rest of the project, and together with `wholeProgram` to the rest of the listed packages.
 */
export function isAutomatic(project: WithPackages, node: TS.Node): boolean {
  const { auto, planned, wholeProgram } = project.settings;
  if (auto && !planned?.isAlone && (wholeProgram || !project.installed.fileOf(node))) return true;
  if (!planned) return false;
  const isHot = (outer: TS.Node): boolean => isPlanned(project, "hot", outer);
  return (
    isHot(namedFunctionAround(node)) || !!ts.findAncestor(node, (outer) => !ts.isSourceFile(outer) && isHot(outer))
  );
}

export function isPlanned(project: WithPackages, list: List, node: TS.Node | undefined): boolean {
  // Until there is a checker, a node of the project has no parent to lead to its file.
  const file = project.settings.planned?.[list].length && project.checker ? node?.getSourceFile() : undefined;
  return !!file && listedIn(project, list, file).has(node);
}
