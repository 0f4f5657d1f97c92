// Divides a program's budget among its files. A program is the project's files that imports connect, or one copy of a
// listed package.
//
// A file's share is the one number by which files that it does not import bear on its output. It is rounded, so that
// most edits leave it as it was, and it is part of the file's fingerprint.
import type TS from "typescript";
import { printedSize } from "../ir/printed-size";
import { cached } from "../memo";
import { outbid, totalOf, type Bid } from "../optimise/bids";
import type { Means, Share } from "../optimise/budget";
import { surveyBids } from "../optimise/survey";
import { ts } from "../typescript";
import { components } from "./link/components";
import type { Loaded } from "./model/loader";
import { hasWork } from "./packages/in-place";
import type { Project } from "./project";
import type { Studies } from "./studies";

/** A program may grow by this part of its size, or by this many bytes if that is more: 4 kB, less room for its links. */
const [GROWTH, LEAST_BUDGET] = [0.1, 3_600];
/** A file may grow by this part of its own size whatever the others want. */
const OWN_PART = 0.01;
/** Bids are estimates, and one that turns out too large for its file's share is lost whole. */
const SLACK = 1.05;
/**
 * Some bids are taken back, and others shrink as they are simplified, so a file tries more than its share. In a small
 * program that costs little. In a huge file each cut costs a walk of all of it, so it tries too little to need one.
 */
const TRIED = { usually: 1.3, inSmallProgram: 4, ofHugeShare: 1 / 4 };
const HUGE_SHARE = 100_000;
/** In a small program, a bid that is too large by its estimate may yet fit. */
const WEIGHT_OF_LOST = 0.01;
/** More than a file's bids could need, with the calls that no survey sees. */
const PLENTY = { times: 6, bytes: 500 };
/** A share is rounded down to this many binary digits. */
const DIGITS = 5;

export class Shares {
  private readonly bids = new Map<TS.SourceFile, Map<object, Bid> | Error>();
  private readonly sizes = new Map<TS.SourceFile, number>();
  private readonly shares = new Map<TS.SourceFile, Share>();
  private readonly askers = new Set<TS.SourceFile>();
  private programs: Map<TS.SourceFile, TS.SourceFile[]> | undefined;

  constructor(
    private readonly project: Project,
    private readonly studies: Studies,
  ) {}

  /** Undefined where growth is not limited. A build with checks must cover all that any other could rely on. */
  meansOf(file: TS.SourceFile): Means | undefined {
    const { auto, optimize, verify } = this.project.settings;
    if (optimize !== "speed" || auto === "all" || verify) return undefined;
    return {
      bids: () => {
        const bids = this.bidsOf(file);
        if (bids instanceof Error) throw bids;
        return bids;
      },
      share: (needed) => {
        const bytes = OWN_PART * this.sizeOf(file);
        if (needed <= bytes) return { bytes, toTry: bytes };
        if (this.programOf(file).length > 1) this.askers.add(file);
        return this.of(file) ?? { bytes, toTry: bytes };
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
    const choosers = program
      .filter((file) => this.mayChoose(file))
      .map((file) => {
        const bids = this.bidsOf(file);
        return { file, bids: bids instanceof Error ? [] : [...bids.values()], ownPart: OWN_PART * this.sizeOf(file) };
      });
    const part = GROWTH * sum(program, (file) => this.sizeOf(file));
    const isSmall = part <= LEAST_BUDGET;
    const pool = Math.max(part, LEAST_BUDGET) - sum(choosers, ({ ownPart }) => ownPart);

    const lost = new Set(
      outbid(
        choosers.flatMap(({ bids }) => bids),
        pool / SLACK,
      ),
    );
    const claims = choosers.map(({ bids, ...chooser }) => ({
      ...chooser,
      weight: 1 + sum(bids, (bid) => bid.bytes * (!lost.has(bid) ? 1 : isSmall ? WEIGHT_OF_LOST : 0)),
      plenty: PLENTY.times * totalOf(bids) + PLENTY.bytes,
    }));
    const rate = pool / sum(claims, ({ weight }) => weight);
    // While there is plenty for all, a share follows from its own file alone.
    const hasPlenty = program.length > 1 && sum(claims, ({ plenty }) => plenty) <= pool;
    for (const { file, ownPart, weight, plenty } of claims) {
      const bytes = rounded(ownPart + (hasPlenty ? plenty : rate * weight));
      const tried = isSmall ? TRIED.inSmallProgram : bytes > HUGE_SHARE ? TRIED.ofHugeShare : TRIED.usually;
      this.shares.set(file, { bytes, toTry: bytes * tried });
    }
  }

  /** A fault is kept for the file's own turn, which reports it with its place. */
  private bidsOf(file: TS.SourceFile): Map<object, Bid> | Error {
    return cached(this.bids, file, () => {
      try {
        return surveyBids(this.studies.lend(file).lessons);
      } catch (error) {
        if (error instanceof ts.OperationCanceledException) throw error;
        return error as Error;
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
