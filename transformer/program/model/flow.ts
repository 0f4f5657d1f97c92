// Sets that only grow, and a queue of work for those who listen to them. Each listener hears of each value once, so
// the cost is bounded by the size of the code times the size of a set.
import type TS from "typescript";

/** Code outside the program may call it and read it, and has promised not to change it. */
export const REACHED = 1;
/** Such code may change its properties, though not a class's prototype. */
export const EXPORTED = 2;
/** It is kept where we do not follow it, so the program's own code may change it. Its prototype is still followed. */
export const STORED = 3;
/** Anything may be done to it. */
export const OPEN = 4;

export type Exposure = typeof REACHED | typeof EXPORTED | typeof STORED | typeof OPEN;

interface Listener<Item> {
  hear(item: Item): void;
  place: TS.Node | undefined;
}

export class Flow<Item> {
  readonly items: Item[] = [];
  listeners: Listener<Item>[] | undefined = undefined;
  /** How many of the items are only traces of things. */
  traces = 0;
  /** What it is known to be listened to for, so that the hundredth `this.x` costs nothing. */
  uses: Map<string | Exposure, Flow<Item> | undefined> | undefined = undefined;

  /** A fixed one never gains an item. */
  constructor(readonly isFixed = false) {}
}

export function fixedFlow<Item>(...items: Item[]): Flow<Item> {
  const flow = new Flow<Item>(true);
  flow.items.push(...items);
  return flow;
}

export class WorkQueue {
  /** The code whose effect is being worked out. Each piece of work inherits it. */
  place: TS.Node | undefined;
  private readonly listeners: Listener<unknown>[] = [];
  private readonly items: unknown[] = [];
  private next = 0;

  /** The item must be new to the flow. */
  protected announce<Item>(flow: Flow<Item>, item: Item): void {
    flow.items.push(item);
    for (const listener of flow.listeners ?? []) {
      this.listeners.push(listener);
      this.items.push(item);
    }
  }

  /** Calls `hear` with each item that the flow has or ever gains. */
  each<Item>(flow: Flow<Item>, hear: (item: Item) => void): void {
    if (!flow.isFixed) (flow.listeners ??= []).push({ hear, place: this.place });
    for (let index = 0, count = flow.items.length; index < count; index++) hear(flow.items[index]);
  }

  /** For work that would otherwise recurse as deep as the program's data. */
  defer(work: () => void): void {
    this.listeners.push({ hear: work, place: this.place });
    this.items.push(undefined);
  }

  /** Catches up with all that later code may have done by now. */
  drain(): void {
    if (this.items.length === 0) return;
    const { place, listeners, items } = this;
    while (this.next < items.length) {
      const index = this.next++;
      this.place = listeners[index].place;
      listeners[index].hear(items[index]);
    }
    this.next = listeners.length = items.length = 0;
    this.place = place;
  }
}
