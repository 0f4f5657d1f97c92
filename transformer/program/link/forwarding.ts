// A client can import only from a package's entry points, so a library passes its links along with its exports.
import type TS from "typescript";
import type { Project } from "../project";
import { ts } from "../../typescript";
import { bindingsOf, type Edge } from "./graph";
import { isLinkName } from "./names";

export interface Forward {
  edge: Edge;
  name: string;
  /** Its name in the module that it comes from. */
  source: string;
}

export function forwardsOf(project: Project, file: TS.SourceFile): Forward[] {
  if (!project.publishes) return [];
  const forwards = new Map<string, Forward | undefined>();
  for (const name of ownLinks(project, file)) forwards.set(name, undefined);
  const offer = (forward: Forward): void => {
    // `export *` already passes on what a module of our own exports.
    const isPassedOn =
      !bindingsOf(forward.edge.statement) && !!forward.edge.target && project.isOwn(forward.edge.target);
    if (!forwards.has(forward.name)) forwards.set(forward.name, isPassedOn ? undefined : forward);
  };

  // Nearest first, so that in a cycle each module takes a link from one that is closer to its source.
  const routes = carryingEdges(project, file).map((edge) => ({ first: edge, last: edge }));
  const seen = new Set([file]);
  for (const { first, last } of routes) {
    const { target } = last;
    if (!target || seen.has(target) || !project.graph.seesMarkers(target)) continue;
    seen.add(target);
    if (project.isOwn(target)) {
      for (const name of ownLinks(project, target)) offer({ edge: first, name, source: name });
      for (const edge of carryingEdges(project, target)) routes.push({ first, last: edge });
    } else {
      for (const [name, source] of packageLinks(project, target))
        offer({ edge: first, name, source: first === last ? source : name });
    }
  }
  return [...forwards.values()].filter((forward) => forward !== undefined);
}

function ownLinks(project: Project, file: TS.SourceFile): string[] {
  return [...project.links.tableOf(project.moduleOf(file)).links.values()]
    .filter((link) => link.isPublished)
    .map((link) => link.name);
}

/** Each by its public name if it has one, since a harmless upgrade of that package may drop the link. */
function packageLinks(project: Project, file: TS.SourceFile): [name: string, source: string][] {
  const { links, paths } = project.packages.exportsOf(file);
  return [...links].flatMap(([name, symbol]) => {
    const path = paths.get(symbol) ?? [];
    return path.length === 1 ? [[name, isLinkName(path[0]) || path[0] === "default" ? name : path[0]]] : [];
  });
}

/** The imports through which the file exports something, or which its published bodies use. A namespace carries its own links. */
function carryingEdges(project: Project, file: TS.SourceFile): Edge[] {
  const module = project.moduleOf(file);
  const reached = project.links.planOf(module).reachedVariables();
  return project.graph.edgesOf(file).filter(({ statement }) => {
    if (ts.isExportDeclaration(statement)) return !statement.exportClause || ts.isNamedExports(statement.exportClause);
    return bindingsOf(statement)?.some((binding) => {
      const variable = module.variables.get(binding);
      return !!variable?.imported?.path.length && (variable.exportName !== undefined || reached.has(variable));
    });
  });
}
