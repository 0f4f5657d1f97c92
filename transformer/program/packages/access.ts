// How one of the project's files can import a thing of a listed package that a copied body uses.
import type TS from "typescript";
import type { Variable } from "../../ir/variables";
import { because, type Reason } from "../../reasons";
import type { Edge, WithGraph } from "../link/graph";
import { pathBetween, specifierFor } from "../link/specifiers";
import type { Analysis, Installed } from "./installed";
import type { Loaded } from "../model/loader";
import { peekProperty } from "../model/look-up";
import { pathTo } from "./paths";
import { finalValueOf, type Cell } from "../model/values";

export interface InstalledImport {
  specifier: string;
  after: Edge;
  target?: TS.SourceFile;
  path: string[];
}

export function importOfLink(
  link: Variable,
  file: TS.SourceFile,
  project: WithGraph & { installed: Installed },
): InstalledImport | undefined {
  const { graph } = project;
  const { names, loader } = (project.installed.analysis as Analysis).model;
  const cell = names.cellOf(link) as Cell;
  // In a cycle, another name for the same thing may have no value yet.
  const isInCycle = project.installed.isInCycle(file);
  const value = isInCycle ? undefined : finalValueOf(cell);
  const found: InstalledImport[] = [];
  for (const variable of graph.usedImports(file)) {
    const { imported } = variable;
    const own = names.cellOf(variable);
    const rest = imported && own && (own === cell ? [] : pathTo(cell, value, finalValueOf(own)));
    const after = imported && graph.edgeOf(imported.gateway);
    if (rest && after)
      found.push({ specifier: after.specifier.text, after, target: after.target, path: [...imported.path, ...rest] });
  }
  for (const route of found.length > 0 ? [] : graph.routesFrom(file)) {
    const loaded = loader.entries.get(route.last.specifier) ?? loader.innerEntries.get(route.last.specifier);
    const specifier = loaded && specifierFor(project, file, route);
    if (!specifier) continue;
    const namespace = loader.namespaceOf(loaded, loader.interopOf(route.first));
    // Node guesses a CommonJS module's names from its text, and an import of one that it misses is an error.
    const isGuessed = !loaded.isEsm && ["whole", "either"].includes(loader.interopOf(route.first));
    const rest = pathTo(cell, value, isGuessed ? peekProperty(namespace, "default") : namespace);
    const path = rest && (isGuessed ? ["default", ...rest] : rest);
    if (path) return { specifier, after: route.first, target: route.last.target, path };
  }
  return found.sort((first, second) => first.path.length - second.path.length)[0];
}

/** An import of one of the exports or links of a package's file, from that file itself. */
export function importFromFile(
  home: Loaded,
  name: string,
  file: TS.SourceFile,
  project: WithGraph & { installed: Installed },
): InstalledImport | undefined {
  const { model, graph } = project.installed.analysis as Analysis;
  const own = project.installed.fileOf(file);
  let byPath: InstalledImport | undefined;
  for (const route of project.graph.routesFrom(file)) {
    const entry = model.loader.entries.get(route.last.specifier) ?? model.loader.innerEntries.get(route.last.specifier);
    const found = { after: route.first, path: [name] };
    const specifier = entry === home && specifierFor(project, file, route);
    if (specifier) return { ...found, specifier };
    // In a cycle with this file, the entry may be only half way through its imports.
    const loaded = entry && graph.loadedWith(entry);
    const path = loaded?.has(home) && !(own && loaded.has(own)) && pathBetween(file, home);
    if (path) byPath ??= { ...found, specifier: path };
  }
  return byPath;
}

export function whyPrivate(link: Variable, use: TS.Node | undefined, installed: Installed): Reason {
  const release = installed.releaseOf(installed.homeOf(link) as Loaded);
  return because("unreachableName", `it uses '${link.name}', which '${release}' keeps to itself`, use);
}
