// Which function of the project a frame stands for.
import { cached } from "../../../memo";
import type { ListedFunction } from "../../../session";
import { plainName, type CallFrame } from "./frames";
import type { ProjectFiles } from "./project-files";
import { keyOfFunction, type Scripts } from "./scripts";
import { hasLoopAtTopLevel } from "./syntax";

/** A minifier gives such names to any function. */
const SHORT_NAME = /^.{0,2}$/;

/** In lines. Hermes's debugger gives one function several frames, each where a call is made. */
const LONGEST_FUNCTION = 200;

export class Functions {
  private readonly found = new Map<string, ListedFunction[]>();

  constructor(
    private readonly scripts: Scripts,
    private readonly project: ProjectFiles,
  ) {}

  /** None for code that is not the project's or a listed package's, and several where nothing tells them apart. */
  candidatesFor(frame: CallFrame): ListedFunction[] {
    return cached(this.found, keyOfFunction(frame), () => {
      const candidates = this.find(frame);
      // A getter and its setter are one entry.
      return candidates.filter(({ entry }, index) => candidates.findIndex((each) => each.entry === entry) === index);
    });
  }

  /** Whether a script with no map has another function of this name, as React has an `update`. */
  hasNamesake(frame: CallFrame): boolean {
    const { origins, frames = [] } = this.scripts.at(frame.url) ?? {};
    const isFar = ({ lineNumber }: CallFrame): boolean => Math.abs(lineNumber - frame.lineNumber) > LONGEST_FUNCTION;
    const name = plainName(frame);
    return !origins && !!name && frames.some((other) => isFar(other) && plainName(other) === name);
  }

  /** The top level of a bundle is that of all its modules, and its packages' too. */
  isTopOfBundle(frame: CallFrame): boolean {
    const origins = this.scripts.at(frame.url)?.origins;
    return !!origins?.isBundle && origins.isTopLevel(frame);
  }

  private find(frame: CallFrame): ListedFunction[] {
    const { project } = this;
    const { origins, file, mayBeBundle } = this.scripts.at(frame.url) ?? {};
    if (origins?.isTopLevel(frame)) {
      // Of a bundle's modules, those with no loop there have spent no time to speak of.
      const { files } = origins;
      const busy = files.length > 1 ? files.filter((each) => hasLoopAtTopLevel(project.ts, each)) : files;
      return busy.map((each) => project.functionsIn(each)[0]);
    }
    if (origins) return [origins.functionOf(frame) ?? []].flat();

    const name = plainName(frame);
    const onDisk = project.packages.at(frame.url, frame.lineNumber, frame.columnNumber);
    if (onDisk) {
      const { position } = onDisk;
      const all = project.functionsIn(onDisk.file);
      // A script's own code starts where a function at its very top would.
      return [
        (name || position > 0 ? all.findLast(({ start, end }) => start <= position && position < end) : undefined) ??
          all[0],
      ];
    }
    const inFile = file ? project.functionsIn(file) : [];
    if (!name) return frame.lineNumber === 0 && frame.columnNumber === 0 ? inFile.slice(0, 1) : [];
    const named = inFile.filter((each) => each.name === name);
    return named.length > 0 || !mayBeBundle || SHORT_NAME.test(name) ? named : project.functionsNamed(name);
  }
}
