// What the parts of the benchmark hand to one another.
import type { ScratchProject } from "../../examples/noble-hashes/scratch-project.mjs";
import type { Options } from "../../transformer/options.js";
import type { Workspace } from "../build/workspace.mjs";

/** One table of results. */
export interface Suite {
  script: string;
  /** The name of its result files. */
  stem: string;
  title: string;
  notes: string[];
  groups: Group[];
  /** The first is the baseline, of whose speed the others are multiples. */
  columns: Column[];
  samplingMs: number;
  /** Fewer than usual are enough where the differences are large. */
  rounds?: number;
}

/** The rows that are compiled together. */
export interface Group {
  name: string;
  /** A name under which `--rows` takes several groups. */
  family?: string;
  /** Rows of one title share a mean. */
  title: string;
  hasPeers: boolean;
  closure?: ClosureSettings;
  plugin?: Options;
  workloads: Workload[];
  /** The files and folders that its projects are made from. */
  sources: string[];
  createProject(folder: string, workloads: Workload[]): ScratchProject;
}

/** What Closure Compiler needs to build a program that works. */
export interface ClosureSettings {
  /** Where the output of `ADVANCED` crashes or gives another checksum. */
  level?: "SIMPLE";
  /** A build-time flag that is never set here, and guards code that Closure refuses. */
  absentGlobal?: string;
}

/** A module that exports `run(n)`, which does `n` units of work and returns a checksum. */
export interface Workload {
  name: string;
  module: string;
  /** The columns for which it was rewritten by hand. */
  rewrites?: string[];
  /** The `n` of a whole program. A kernel's is found for each engine. */
  size?: number;
  /** Kept from `tune`, to show what a plan does for other input. */
  isUnprofiled?: boolean;
}

export interface Row extends Workload {
  group: Group;
}

/** One way to compile a group. */
export interface Build {
  /** Changes whenever the same sources would give other output. */
  fingerprint(workspace: Workspace): Promise<string>;
  /** Gives the folder of the output. */
  compile(workspace: Workspace): Promise<string>;
}

export interface Column {
  name: string;
  /** Tells apart the columns that share a name, each of which suits other engines. */
  id: string;
  build: Build;
  suits(engine: Engine): boolean;
  appliesTo(row: Row): boolean;
  moduleOf(row: Row): string;
  optimise?(program: string, row: Row): Promise<string>;
}

export interface Tuning {
  budgetSeconds?: number;
  replacesPlans: boolean;
  /** Where the plans are kept. */
  folder: string;
}

export interface Variant {
  row: Row;
  column: Column;
  file: string;
  bytes?: number;
  failure?: string;
}

export interface Engine {
  name: string;
  title: string;
  command: string;
  version: string;
  hasJit: boolean;
  warmUpMs: number;
  /** Gives the arguments that put a request to a variant. */
  prepare(file: string, request: Request): Promise<string[]>;
}

export interface Request {
  /** Without one, the answer proposes a size. */
  size?: number;
  warmUpMs: number;
  sampleMs?: number;
  isWholeProgram?: boolean;
}

export interface Answer {
  size?: number;
  checksum?: string;
  /** The time of one `run`. */
  seconds?: number;
  /** The time of all the runs of a whole program's sample. */
  span?: number;
  failure?: string;
}

export type Run = (size: number) => number;
export type Hrtime = (start?: [number, number]) => [number, number];

/** A variant's part in a heat. */
export interface Entry {
  column: string;
  args: string[];
  /** `rounds[round][turn]` is in seconds. */
  rounds: number[][];
  failure?: string;
}

/** The variants of one row on one engine, the baseline first. */
export interface Heat {
  row: Row;
  engine: Engine;
  size: number;
  checksum?: string;
  entries: Entry[];
}

export interface Speed {
  speed: number;
  low: number;
  high: number;
}

export interface MeasuredCell extends Speed {
  speeds: number[];
  seconds: number;
}

export type Cell = MeasuredCell | { failure: string };

export interface RowResult {
  name: string;
  /** The titles of the means that it counts in. */
  means: string[];
  size: number;
  checksum?: string;
  /** Why not even the baseline runs on this engine. There are no cells then. */
  failure?: string;
  cells: Partial<Record<string, Cell>>;
}

export interface Mean {
  title: string;
  cells: Partial<Record<string, Speed>>;
}

export interface EngineResult {
  name: string;
  title: string;
  version: string;
  rows: RowResult[];
  means: Mean[];
}

export interface Results {
  format: number;
  date: string;
  machine: string;
  peers: Record<string, string>;
  columns: string[];
  engines: EngineResult[];
  /** By row, and then by the column's `id`. */
  bytes: Record<string, Partial<Record<string, number>>>;
  failures: string[];
}

declare global {
  /** A variant's `run`. */
  var workload: Run;
  /** On Hermes only. */
  var request: Request;
  function print(line: string): void;
}
