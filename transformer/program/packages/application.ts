// What the project's own names for things of the listed packages stand for, and what its code may do to those things.
import type TS from "typescript";
import type * as IR from "../../ir/nodes";
import { staticKey } from "../../ir/traverse";
import type { Variable } from "../../ir/variables";
import { cached } from "../../memo";
import { ts } from "../../typescript";
import type { Edge, WithGraph } from "../link/graph";
import type { ImportKind } from "./files";
import type { Interop, Loaded, Loader } from "./loader";
import { copyOfProperty, importedCell, publishExports } from "../model/module-exports";
import { Scope, unknown, type Cell, type Thing, type Value } from "../model/values";

export class Application {
  /** Every own variable that holds something of a package. */
  readonly scope = new Scope();
  /** The namespaces of own files, which have only what those pass on. */
  readonly ownNamespaces = new Map<TS.SourceFile, Thing>();
  /** What each import of a listed package loads. */
  readonly entries = new Map<TS.StringLiteralLike, Loaded>();
  private readonly aliases = new Set<IR.Node>();

  constructor(
    private readonly project: WithGraph,
    private readonly loader: Loader,
    private readonly isBundled: boolean,
    files: ReadonlySet<TS.SourceFile>,
  ) {
    const { graph } = project;
    for (const file of files) {
      for (const edge of graph.possibleEdges(file)) {
        const isOwn = edge.target && project.isOwn(edge.target);
        const loaded = !isOwn && loader.enter(edge.specifier.text, file.fileName, this.kindOf(edge));
        if (loaded) this.entries.set(edge.specifier, loaded);
      }
    }
    for (const group of graph.dependencyOrder.map((members) => members.filter((file) => files.has(file)))) {
      // In a cycle, each round carries a re-export one file further.
      for (let before = -1; before < this.knownNames(group);) {
        before = this.knownNames(group);
        for (const file of group) this.link(file);
      }
    }
    for (const file of files) {
      const statements = project.moduleOf(file).root.body.filter((statement) => !this.aliases.has(statement));
      loader.machine.later.abandon(statements, this.scope);
    }
  }

  private knownNames(files: TS.SourceFile[]): number {
    return files.reduce((sum, file) => sum + this.ownNamespace(file).properties.size, this.scope.cells.size);
  }

  private kindOf({ importer, statement }: Edge): ImportKind {
    return this.project.emitsEsm(importer) && !ts.isImportEqualsDeclaration(statement) ? "import" : "require";
  }

  interopOf(edge: Edge): Interop {
    if (this.isBundled) return "either";
    if (this.kindOf(edge) === "import") return "whole";
    const { esModuleInterop, module = ts.ModuleKind.None } = this.project.options;
    return (esModuleInterop ?? (parseInt(ts.version) >= 6 || module >= ts.ModuleKind.Node16)) ? "flagged" : "default";
  }

  /** What `import * as` gives for an import or a re-export. */
  namespaceOf(edge: Edge): Thing | undefined {
    const loaded = this.entries.get(edge.specifier);
    if (loaded) return this.loader.namespaceOf(loaded, this.interopOf(edge));
    return edge.target && this.project.isOwn(edge.target) ? this.ownNamespace(edge.target) : undefined;
  }

  private ownNamespace(file: TS.SourceFile): Thing {
    const { heap } = this.loader.machine;
    return cached(this.ownNamespaces, file, () => heap.thing({ prototype: unknown(), isSealed: true, isOwn: true }));
  }

  private link(file: TS.SourceFile): void {
    const { heap } = this.loader.machine;
    const module = this.project.moduleOf(file);
    const edgeOf = (specifier: TS.Expression): Edge =>
      this.project.graph.edgeOf({ importer: file, specifier: specifier as TS.StringLiteral });
    for (const variable of module.topLevel.values()) {
      const { gateway, path } = variable.imported ?? {};
      if (!gateway || !path) continue;
      const edge = edgeOf(gateway.specifier);
      const loaded = ts.isImportEqualsDeclaration(edge.statement) ? this.entries.get(edge.specifier) : undefined;
      const whole: Value | undefined = loaded && this.loader.exportsOf(loaded);
      this.name(
        variable,
        whole ? heap.cell(variable.name, whole) : importedCell(heap, this.namespaceOf(edge), path[0]),
      );
    }
    for (const statement of module.root.body) if (this.noteAlias(statement)) this.aliases.add(statement);
    publishExports(module, this.ownNamespace(file), {
      heap,
      cellOf: (variable) => this.scope.cellOf(variable),
      namespaceOf: (specifier) => this.namespaceOf(edgeOf(specifier)),
    });
  }

  private name(variable: Variable | undefined, cell: Cell | undefined): boolean {
    if (variable && cell) this.scope.cells.set(variable, cell);
    return !!variable && !!cell;
  }

  /** `const { add, dot } = vec3`, `const Vec = THREE.Vector3` or `export default Long`. */
  private noteAlias(statement: IR.Statement): boolean {
    if (statement.kind === "Export") {
      const { variables } = this.project.moduleOf(statement.origin.getSourceFile());
      return this.name(variables.get(statement.origin), this.cellAt(statement.value));
    }
    const source = statement.kind === "Declare" && statement.keyword === "const" && this.cellAt(statement.value);
    if (!source) return false;
    const { target } = statement;
    if (target.kind !== "ObjectPattern") return target.kind === "Identifier" && this.name(target.variable, source);
    const named = target.properties.map((part) => {
      const key = part.kind === "PatternProperty" ? staticKey(part.key) : undefined;
      const cell = key === undefined ? undefined : copyOfProperty(this.loader.machine.heap, source, key);
      return part.target.kind === "Identifier" && this.name(part.target.variable, cell);
    });
    return !named.includes(false);
  }

  private cellAt(node: IR.Expression | undefined): Cell | undefined {
    if (node?.kind === "Identifier") return node.isEarly ? undefined : this.scope.cellOf(node.variable);
    const [owner, key] = node?.kind === "Member" ? [this.cellAt(node.object), staticKey(node.key)] : [];
    return owner && key !== undefined ? copyOfProperty(this.loader.machine.heap, owner, key) : undefined;
  }
}
