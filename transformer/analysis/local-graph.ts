// Leads from each read of a local to the writes that can reach it, and back. A declaration is a write too.
//
//   let x = 1;                    1 ──────┐
//   if (c) { x = 2; use(x); }     2 ─ use ┼─ return
//   return x;
//
// Where paths meet, the edges go through the basic block, so their number is linear in the variable's range.
import type { Variable } from "../ir/variables";
import { cached } from "../memo";
import { basicBlock, type BasicBlock, type Point } from "./control-flow";
import { lastBefore, type Reference, type Survey, type Usage } from "./usage";

type Vertex = Point | BasicBlock;
type Edges = Map<Vertex, Vertex[]>;

interface Subgraph {
  sources: Edges;
  users: Edges;
}

/** How many blocks one search may cross, besides a few for each use. It keeps a function of any size linear. */
const FARTHEST = 400;
const BLOCKS_PER_USE = 8;

/** The declarations that give their value where they stand. A function has its own from the start of its block. */
const IN_PLACE = new Set<string | undefined>(["Declare", "Function", "ForEach", "Catch"]);

/** It knows only the uses in the tree as it was surveyed. A variable's part is built when it is first asked for. */
export class LocalGraph {
  private readonly subgraphs = new Map<Usage, Subgraph>();

  constructor(private readonly survey: Survey) {}

  /** The writes whose value `read` may see. */
  writesOf(usage: Usage, read: Reference): Point[] {
    return pointsReached([read], this.subgraphOf(usage).sources);
  }

  /** The reads that may see the value of one of `writes`. */
  readsOf(usage: Usage, writes: Point[]): Point[] {
    return pointsReached(writes, this.subgraphOf(usage).users);
  }

  isRead(usage: Usage, write: Point): boolean {
    return this.subgraphOf(usage).users.has(write);
  }

  /** Whether each way to each of `ends` passes `start`, and after that no write to `variable`. */
  isUnwrittenBetween(variable: Variable, start: Point, ends: Reference[]): boolean {
    const { writes = [], isCaptured = false } = this.survey.usages.get(variable) ?? {};
    if (writes.length === 0 || isCaptured) return writes.length === 0;
    const blocks = new Set<BasicBlock>();
    const isClear = (block: BasicBlock, end: number): boolean => {
      const hasStart = block === start.block && start.at < end;
      if (!hasStart) for (const previous of block.previous) blocks.add(previous);
      const last = lastBefore(writes, Math.min(end, block.end));
      return hasStart ? !last || last.at < start.at : last?.block !== block && block !== this.survey.entry;
    };
    if (!ends.every(({ block, at, isNested }) => !isNested && isClear(block, at))) return false;
    const limit = FARTHEST + BLOCKS_PER_USE * ends.length;
    for (const block of blocks) if (blocks.size > limit || !isClear(block, Infinity)) return false;
    return true;
  }

  /**
   * For any two kinds of points, such as an object's escapes and its reads: which of `events` is the latest that each of
   * `ends` may come after. Undefined if that cannot be told.
   */
  latestBefore(ends: Reference[], events: Point[]): Map<Reference, Point[]> | undefined {
    const { entry } = this.survey;
    const all = [{ at: -1, block: entry }, ...events].sort((first, second) => first.at - second.at);
    const graph = connectPaths({ sources: new Map(), users: new Map() }, all, ends, entry);
    return graph && new Map(ends.map((end) => [end, pointsReached([end], graph.sources)]));
  }

  private subgraphOf(usage: Usage): Subgraph {
    return cached(this.subgraphs, usage, () => follow(usage, this.survey.entry) ?? connectAll(usage, usage.reads));
  }
}

/** Undefined where the order of the writes cannot be told. */
function follow(usage: Usage, entry: BasicBlock): Subgraph | undefined {
  const { declared, reads, writes } = usage;
  // A closure may run at any time, and `var x;` leaves x as it was.
  if (writes.some(({ isNested, parent }) => isNested || (parent.kind === "Declare" && !parent.value))) return undefined;
  if (!IN_PLACE.has(usage.declaration?.kind) || writes[0]?.at < declared.at) return undefined;
  const nested = reads.filter(({ isNested }) => isNested);
  return connectPaths(connectAll(usage, nested), [declared, ...writes], reads, entry);
}

/** Leads each read back to the last of `all` on each way to it. */
function connectPaths(graph: Subgraph, all: Point[], reads: Reference[], entry: BasicBlock): Subgraph | undefined {
  const blocks = new Set<BasicBlock>();
  const connectToLast = (user: Vertex, block: BasicBlock, end: number): void => {
    const last = lastBefore(all, end);
    if (last?.block !== block) blocks.add(block);
    connect(graph, last?.block === block ? last : block, user);
  };
  for (const read of reads) if (!read.isNested) connectToLast(read, read.block, read.at);
  const limit = FARTHEST + BLOCKS_PER_USE * (reads.length + all.length - 1);
  for (const block of blocks) {
    if (block === entry || blocks.size > limit) return undefined;
    for (const previous of block.previous) connectToLast(block, previous, previous.end);
  }
  return graph;
}

/** Lets every write reach each of `reads`. */
function connectAll({ declared, writes }: Usage, reads: Reference[]): Subgraph {
  const graph: Subgraph = { sources: new Map(), users: new Map() };
  if (reads.length === 0) return graph;
  const anywhere = basicBlock();
  for (const write of [declared, ...writes]) connect(graph, write, anywhere);
  for (const read of reads) connect(graph, anywhere, read);
  return graph;
}

function connect({ sources, users }: Subgraph, source: Vertex, user: Vertex): void {
  cached(sources, user, () => []).push(source);
  cached(users, source, () => []).push(user);
}

function pointsReached(starts: Point[], edges: Edges): Point[] {
  const reached = new Set(starts.flatMap((start) => edges.get(start) ?? []));
  for (const vertex of reached) for (const next of edges.get(vertex) ?? []) reached.add(next);
  return [...reached].filter((vertex) => "at" in vertex);
}
