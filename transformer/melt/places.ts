// Where the evaluator is in the unfolded program: which calls and which turns of which loops it is inside.
// Places outlive an attempt, and carry what it learnt to the next.

export class Place {
  readonly depth: number;
  /** For a call or a `new`: it is left to the residual code. */
  isKept = false;
  /** For a call that was entered: whether residual code could make it, and whether it has virtual operands. */
  mayBeKept: (() => "freely" | "with operands" | undefined) | undefined = undefined;
  /** For an object's birth: the residual code makes it at once. */
  isReal = false;
  /** For a loop that the residual code runs: the routes through the state to the values that its turns change. */
  variants: Set<string> | undefined = undefined;
  /** The routes to the objects that its turns change, which residual code makes ahead of it. */
  changed: Set<string> | undefined = undefined;
  /** The routes to those that its turns seal. */
  sealed: Set<string> | undefined = undefined;
  /** Those variants that start as numbers and do not stay so. */
  mixed: Set<string> | undefined = undefined;
  private children: Map<number, Place> | undefined = undefined;

  constructor(
    readonly parent?: Place,
    readonly index = 0,
  ) {
    this.depth = parent ? parent.depth + 1 : 0;
  }

  child(index: number): Place {
    let child = (this.children ??= new Map<number, Place>()).get(index);
    if (!child) this.children.set(index, (child = new Place(this, index)));
    return child;
  }

  /** Innermost first. */
  get ancestry(): Place[] {
    const places: Place[] = [this];
    for (let outer = this.parent; outer; outer = outer.parent) places.push(outer);
    return places;
  }
}

/** Negative if no path leads from the second place to the first. */
export function comparePlaces(first: Place, second: Place): number {
  const difference = first.depth - second.depth;
  while (first.depth > second.depth) first = first.parent as Place;
  while (second.depth > first.depth) second = second.parent as Place;
  if (first === second) return difference;
  while (first.parent !== second.parent) [first, second] = [first.parent as Place, second.parent as Place];
  return first.index - second.index;
}
