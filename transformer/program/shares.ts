// Divides a program's budget among its files. A program is the project's files that imports connect, or one copy of a
// listed package.
//
// A file's share is the one number by which files that it does not import bear on its output. It is rounded, so that
// most edits leave it as it was, and it is part of the file's fingerprint.
import type TS from "typescript";
import type { CostModel } from "../inline/cost";
import { printedSize } from "../ir/printed-size";
import { cached } from "../memo";
import { outbid, totalOf, type Bid } from "../optimise/bids";
import type { Means, Share } from "../optimise/budget";
import { surveyBids } from "../optimise/survey";
import { ts } from "../typescript";
import { components } from "./link/components";
import { Reach } from "./link/reach";
import type { Loaded } from "./model/loader";
import { hasWork } from "./packages/in-place";
import type { Project } from "./project";
import { worldOf } from "./world";

/** A program may grow by this part of its size, or by this many bytes if that is more: 4 kB, less room for its links. */
const [GROWTH, LEAST_BUDGET] = [0.1, 3_600];
/** A file may grow by this part of its own size whatever the others want. */
const OWN_PART = 0.01;
/** Bids are estimates, and one that turns out too large for its file's share is lost whole. */
const SLACK = 1.05;
/** Where everything is tried, a bid that is too large by its estimate may yet fit. */
const WEIGHT_OF_LOST = 0.01;
/** More than a file's bids could need, with the calls that no survey sees. */
const PLENTY = { times: 6, bytes: 500 };
/** A share is rounded down to this many binary digits. */
const DIGITS = 5;

export class Shares {
  private readonly bids = new Map<TS.SourceFile, Map<object, Bid>>();
  private readonly sizes = new Map<TS.SourceFile, number>();
  private readonly shares = new Map<TS.SourceFile, Share>();
  private readonly askers = new Set<TS.SourceFile>();
  private programs: Map<TS.SourceFile, TS.SourceFile[]> | undefined;

  constructor(
    private readonly project: Project,
    private readonly costs: CostModel,
  ) {}

  /** Undefined where growth is not limited. A build with checks must cover all that any other could rely on. */
  meansOf(file: TS.SourceFile): Means | undefined {
    const { auto, optimize, verify } = this.project.settings;
    if (optimize !== "speed" || auto === "all" || verify) return undefined;
    return {
      bids: () => this.bidsOf(file),
      share: (needed) => {
        const bytes = OWN_PART * this.sizeOf(file);
        if (needed <= bytes) return { bytes, triesAll: false };
        if (this.programOf(file).length > 1) this.askers.add(file);
        return this.of(file) ?? { bytes, triesAll: false };
      },
    };
  }

  /** Whether other files had a say in how much the file could grow. */
  wasAskedBy(file: TS.SourceFile): boolean {
    return this.askers.has(file);
  }

  /** Undefined for a file in which the cost model has nothing to choose. */
  of(file: TS.SourceFile): Share | undefined {
    if (!this.meansOf(file) || !this.mayChoose(file)) return undefined;
    if (!this.shares.has(file)) this.divide(this.programOf(file));
    return this.shares.get(file);
  }

  private mayChoose(file: TS.SourceFile): boolean {
    const { graph, installed, markedFiles, resolver, settings } = this.project;
    if (!this.project.isOwn(file)) return !!installed.fileOf(file) && hasWork(this.project, file);
    if (settings.auto || installed.isSeenBy(file)) return true;
    const mayBeFrozen = (): boolean =>
      resolver.classes.frozen.all.size > 0 ||
      [...markedFiles].some((marked) => !this.project.isOwn(marked) && /\bclass\b/.test(marked.text));
    return graph.seesMarkers(file) && mayBeFrozen();
  }

  private divide(program: TS.SourceFile[]): void {
    const choosers = program.filter((file) => this.mayChoose(file));
    const whole = Math.max(LEAST_BUDGET, GROWTH * sum(program, (file) => this.sizeOf(file)));
    const ownPartOf = (file: TS.SourceFile): number => OWN_PART * this.sizeOf(file);
    const pool = whole - sum(choosers, ownPartOf);
    const triesAll = whole === LEAST_BUDGET;
    const bidsIn = (file: TS.SourceFile): Bid[] => [...this.bidsOf(file).values()];

    const lost = new Set(outbid(choosers.flatMap(bidsIn), pool / SLACK));
    const weightOf = (file: TS.SourceFile): number =>
      1 + sum(bidsIn(file), (bid) => bid.bytes * (!lost.has(bid) ? 1 : triesAll ? WEIGHT_OF_LOST : 0));
    const rate = pool / sum(choosers, weightOf);
    // While there is plenty for all, a share follows from its own file alone.
    const plentyFor = (file: TS.SourceFile): number => PLENTY.times * totalOf(bidsIn(file)) + PLENTY.bytes;
    const hasPlenty = program.length > 1 && sum(choosers, plentyFor) <= pool;
    for (const file of choosers) {
      const bytes = ownPartOf(file) + (hasPlenty ? plentyFor(file) : rate * weightOf(file));
      this.shares.set(file, { bytes: rounded(bytes), triesAll });
    }
  }

  private bidsOf(file: TS.SourceFile): Map<object, Bid> {
    const { project } = this;
    return cached(this.bids, file, () => {
      try {
        const module = project.moduleOf(file);
        const world = worldOf(project, module, new Reach(project, module));
        return surveyBids(module, world, this.costs);
      } catch (error) {
        // The file's own turn meets the same fault, and reports it with its place.
        if (error instanceof ts.OperationCanceledException) throw error;
        return new Map();
      }
    });
  }

  private sizeOf(file: TS.SourceFile): number {
    return cached(this.sizes, file, () => printedSize(this.project.moduleOf(file).root, -1));
  }

  /** In the order of their names. Scripts share their globals, and so are one program. */
  private programOf(file: TS.SourceFile): TS.SourceFile[] {
    const { installed } = this.project;
    const folderOf = (each: TS.SourceFile): unknown => installed.manifestOf(installed.fileOf(each) as Loaded).directory;
    if (installed.fileOf(file))
      return installed.changeable.filter((each) => folderOf(each) === folderOf(file)).sort(byName);
    if (!this.programs) {
      const { graph, program } = this.project;
      const files = program.getSourceFiles().filter((each) => this.project.isOwn(each));
      const neighbours = new Map(files.map((each) => [each, [] as TS.SourceFile[]]));
      const isScript = (each: TS.SourceFile): boolean => !ts.isExternalModule(each);
      const script = files.find(isScript);
      for (const [each, own] of neighbours) {
        for (const other of [...graph.dependenciesOf(each), ...(script && isScript(each) ? [script] : [])]) {
          if (neighbours.get(other)?.push(each)) own.push(other);
        }
      }
      const groups = components(files, (each) => neighbours.get(each) ?? []);
      for (const group of groups) group.sort(byName);
      this.programs = new Map(groups.flatMap((group) => group.map((each) => [each, group] as const)));
    }
    return this.programs.get(file) as TS.SourceFile[];
  }
}

function byName(first: TS.SourceFile, second: TS.SourceFile): number {
  return first.fileName < second.fileName ? -1 : 1;
}

function sum<Item>(items: Item[], measure: (item: Item) => number): number {
  return items.reduce((total, item) => total + measure(item), 0);
}

function rounded(bytes: number): number {
  const step = 2 ** Math.max(0, Math.ceil(Math.log2(bytes + 1)) - DIGITS);
  return Math.floor(bytes / step) * step;
}
