// What a module does, while it loads, to things that another module made. Whether and when that happens depends on
// which of the package's entries the program loads, and in which order.
import type { Cell, Thing } from "./values";

type Loading = object | undefined;

export class Crossings {
  private readonly writes: { cell: Cell; owner?: Thing; writer: object }[] = [];
  private readonly reads: { tracked: Cell | Thing; key?: string; reader: object }[] = [];

  constructor(private readonly current: () => Loading) {}

  noteWrite(cell: Cell, owner: Thing | undefined): void {
    const writer = this.current();
    if (writer && cell.home !== writer) this.writes.push({ cell, owner, writer });
  }

  /** A read of a cell, of one key of an object, or of the list of its keys. */
  noteRead(tracked: Cell | Thing, key?: string): void {
    const reader = this.current();
    if (reader && tracked.home !== reader) this.reads.push({ tracked, key, reader });
  }

  /**
   * `closures` has the modules that each entry loads. Gives the cells whose value depends on the entries, and whether some
   * module used one: after `exports.add = core.isFast ? fast : slow` we cannot tell what else does.
   */
  resolve(closures: Set<Loading>[]): { cells: Cell[]; isOrderSeen: boolean } {
    const isUnordered = (first: Loading, second: Loading): boolean =>
      closures.some((loaded) => loaded.has(first) && !loaded.has(second));
    const doubtful = this.writes.filter(({ cell, writer }) => isUnordered(cell.home, writer));
    const isOrderSeen = doubtful.some(({ cell, owner, writer }) =>
      this.reads.some(
        ({ tracked, key = cell.name, reader }) =>
          (tracked === cell || (tracked === owner && key === cell.name)) &&
          isUnordered(reader, writer) &&
          isUnordered(writer, reader),
      ),
    );
    return { cells: doubtful.map(({ cell }) => cell), isOrderSeen };
  }
}
