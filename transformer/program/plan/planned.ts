// Finds the functions that the plan names.
import path from "node:path";
import type TS from "typescript";
import { cached } from "../../memo";
import { ts } from "../../typescript";
import type { Sources } from "../sources";
import { namedFunctionAround, namedFunctionsIn, pathInPlan, type NamedFunction } from "./names";

type List = "hot" | "callees";

const found = new WeakMap<Sources, Map<List, Map<string, NamedFunction[]>>>();
const members = new WeakMap<Map<string, NamedFunction[]>, Set<TS.Node | undefined>>();

/** For each entry of a list, the functions of that name. A getter and its setter share one. */
export function functionsIn(project: Sources, list: List): Map<string, NamedFunction[]> {
  const lists = cached(found, project, () => new Map<List, Map<string, NamedFunction[]>>());
  return cached(lists, list, () => {
    const entries = new Map((project.settings.planned?.[list] ?? []).map((entry) => [entry, [] as NamedFunction[]]));
    const paths = new Set([...entries.keys()].map((entry) => entry.replace(/(?<=\.[cm]?[jt]sx?)#.*/, "")));
    for (const name of paths) {
      const file = project.program.getSourceFile(path.resolve(project.directory, name));
      // Creating the checker is what sets each node's parent.
      if (!file || !project.isOwn(file) || !project.checker) continue;
      for (const [node, spelling] of namedFunctionsIn(file))
        entries.get(`${pathInPlan(file, project.directory)}#${spelling}`)?.push(node);
    }
    return entries;
  });
}

/** Whether unmarked calls are considered at this syntax. With no `auto` of the user's, only a plan's hot functions have it. */
export function isAutomatic(project: Sources, node: TS.Node): boolean {
  const { auto, planned } = project.settings;
  if (!planned?.isAlone) return !!auto;
  const isHot = (outer: TS.Node): boolean => isPlanned(project, "hot", outer);
  return (
    isHot(namedFunctionAround(node)) || !!ts.findAncestor(node, (outer) => !ts.isSourceFile(outer) && isHot(outer))
  );
}

export function isPlanned(project: Sources, list: List, node: TS.Node | undefined): boolean {
  if (!project.settings.planned) return false;
  const entries = functionsIn(project, list);
  return cached(members, entries, () => new Set([...entries.values()].flat())).has(node);
}
