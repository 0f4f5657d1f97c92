// The basic blocks of a function, noted as a walk in the order of evaluation meets each branch, loop and jump.
// It may show a path that control cannot take, and never lacks one that it can.
import type * as IR from "../ir/nodes";

export interface BasicBlock {
  previous: BasicBlock[];
  /** The position after its last point. */
  end: number;
}

export interface Point {
  /** Counts up in the order of evaluation. No other block of its function has a point between two of this one's. */
  at: number;
  block: BasicBlock;
}

export function basicBlock(previous: BasicBlock[] = []): BasicBlock {
  return { previous, end: 0 };
}

type Destination = Pick<IR.Jump, "label" | "keyword">;

export class ControlFlow {
  readonly entry = basicBlock();
  current = this.entry;
  /** Where an exception goes from here. */
  private catcher: BasicBlock | undefined;
  private readonly targets = new Map<IR.Label, Partial<Record<IR.Jump["keyword"], BasicBlock>>>();
  private readonly jumps: Destination[] = [];

  /** Goes on in a block that follows these. With none, control cannot get there. */
  start(...previous: BasicBlock[]): BasicBlock {
    this.current = basicBlock(previous);
    this.catcher?.previous.push(this.current);
    return this.current;
  }

  /** In `try { x = 1; fail(); x = 2; } catch { use(x); }` the catch may see each value, so each has a block to end. */
  beforeWrite(): void {
    if (this.catcher) this.start(this.current);
  }

  either(first: () => void, second?: () => void): void {
    const fork = this.current;
    this.start(fork);
    first();
    const end = this.current;
    if (second) {
      this.start(fork);
      second();
    }
    this.start(end, second ? this.current : fork);
  }

  /** Each part runs any number of times. */
  inAnyOrder<Part>(parts: Part[], visit: (part: Part) => void): void {
    const hub = this.start(this.current);
    for (const part of parts) {
      this.start(hub);
      visit(part);
      hub.previous.push(this.current);
    }
    this.start(hub);
  }

  /** `visit` is given the empty blocks that the label's jumps lead to. Control goes on after the first. */
  labelled(label: IR.Label, visit: (end: BasicBlock, endOfTurn: BasicBlock) => void): void {
    const targets = { break: basicBlock(), continue: basicBlock() };
    this.targets.set(label, targets);
    visit(targets.break, targets.continue);
    this.targets.delete(label);
    this.start(targets.break);
  }

  /** Adds the way that a jump takes. The caller ends the block. */
  jump(destination: Destination): void {
    this.jumps.push(destination);
    this.connect(destination);
  }

  /** For syntax whose jumps are not listed. */
  mayJumpAnywhere(): void {
    for (const label of this.targets.keys())
      for (const keyword of ["break", "continue"] as const) this.jump({ label, keyword });
    this.start(this.current);
  }

  private connect({ label, keyword }: Destination): void {
    this.targets.get(label)?.[keyword]?.previous.push(this.current);
  }

  tryCatch(body: () => void, handler: () => void): void {
    const caught = this.watch(body);
    const end = this.current;
    this.start(caught);
    handler();
    this.start(end, this.current);
  }

  tryFinally(body: () => void, finalizer: () => void): void {
    const earlier = this.jumps.length;
    this.start(this.watch(body));
    finalizer();
    // After `try { break out; } finally { x = 1; }`, x is 1 where the break lands.
    for (const destination of this.jumps.slice(earlier)) this.connect(destination);
    this.start(this.current);
  }

  /** Gives an empty block that follows every block of `body`. */
  private watch(body: () => void): BasicBlock {
    const outer = this.catcher;
    const catcher = (this.catcher = basicBlock());
    this.start(this.current);
    body();
    this.catcher = outer;
    return catcher;
  }
}
