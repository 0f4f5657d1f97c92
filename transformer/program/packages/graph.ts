// Which files of the listed packages load which, and what follows for links.
import type TS from "typescript";
import { cached } from "../../memo";
import { ts } from "../../typescript";
import { specifierOf } from "../link/graph";
import type { Loaded, Loader } from "../model/loader";

export class PackageGraph {
  private readonly closures = new Map<Loaded, Set<Loaded>>();
  private seenWhole: Set<Loaded> | undefined;

  constructor(private readonly loader: Loader) {}

  /** The file, and those that have certainly been loaded with it. */
  loadedWith(start: Loaded): Set<Loaded> {
    return cached(this.closures, start, () => {
      const reached = new Set([start]);
      for (const each of reached) for (const next of each.loads) reached.add(next);
      return reached;
    });
  }

  isInCycle(file: Loaded): boolean {
    return [...file.loads].some((next) => this.loadedWith(next).has(file));
  }

  /** A package's `for (const name in everything)` would find the links among the exports. */
  mayGainLinks(file: Loaded): boolean {
    return file.isEsm && !(this.seenWhole ??= this.findSeenWhole()).has(file);
  }

  private findSeenWhole(): Set<Loaded> {
    const { entries, innerEntries, required } = this.loader;
    const taken = [...innerEntries].flatMap(([{ parent }, target]) => (takesNamespace(parent) ? [target] : []));
    // After `export * from "lib"` they would be the project's exports, too.
    const passedOn = [...entries].flatMap(([{ parent }, target]) => (exportsAll(parent) ? [target] : []));
    const seen = new Set([...required, ...taken, ...passedOn]);
    for (const { module } of seen) {
      for (const statement of module?.file.statements ?? []) {
        const specifier = exportsAll(statement) && specifierOf(statement);
        const target = specifier && innerEntries.get(specifier);
        if (target) seen.add(target);
      }
    }
    return seen;
  }
}

function exportsAll(statement: TS.Node): boolean {
  return ts.isExportDeclaration(statement) && !statement.exportClause;
}

function takesNamespace(statement: TS.Node): boolean {
  const names = ts.isImportDeclaration(statement)
    ? statement.importClause?.namedBindings
    : (statement as TS.ExportDeclaration).exportClause;
  return !!names && (ts.isNamespaceImport(names) || ts.isNamespaceExport(names));
}
