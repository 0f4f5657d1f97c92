// Which imports lead through a module with a directive such as "use client". A framework swaps such a module's exports
// for references, so what the module or its own imports define says nothing of what the importer gets.
import type TS from "typescript";
import type { Variable } from "../../ir/variables";
import { boundaryBetween, boundaryOf } from "../../later-tools/directives";
import { cached } from "../../memo";
import type { Reason } from "../../reasons";
import type { WithGraph } from "./graph";

export class Boundaries<Entity> {
  private exporters: Map<Entity | undefined, TS.SourceFile[]> | undefined;
  private readonly answers = new Map<Variable, Map<Entity, Reason | undefined>>();

  constructor(
    private readonly project: WithGraph,
    private readonly entityOf: (symbol: TS.Symbol) => Entity | undefined,
  ) {}

  get hasAny(): boolean {
    return this.byExport.size > 0;
  }

  /** Why `entity`, which the import or one of its members names, may be something else when the program runs. */
  between(imported: Variable, entity: Entity): Reason | undefined {
    const [files, gateway] = [this.byExport.get(entity), imported.imported?.gateway];
    if (!files || !gateway) return undefined;
    return cached(
      cached(this.answers, imported, () => new Map()),
      entity,
      () => {
        const { graph } = this.project;
        const target = graph.targetOf(gateway.specifier, gateway.importer);
        const passed = files.filter((file) => target && graph.dependsOn(target, file));
        return passed.map((file) => boundaryBetween(gateway.importer, file)).find((reason) => reason);
      },
    );
  }

  private get byExport(): Map<Entity | undefined, TS.SourceFile[]> {
    if (this.exporters) return this.exporters;
    const exporters = (this.exporters = new Map<Entity | undefined, TS.SourceFile[]>());
    for (const file of this.project.program.getSourceFiles()) {
      const module = boundaryOf(file) && this.project.checker.getSymbolAtLocation(file);
      for (const symbol of module ? this.project.checker.getExportsOfModule(module) : [])
        cached(exporters, this.entityOf(symbol), () => []).push(file);
    }
    return exporters;
  }
}
