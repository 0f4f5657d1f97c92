// How often each function of the project ran, and each call in it.
import { cached } from "../../../memo";
import type { ListedFunction, Session } from "../../../session";
import type { Compiler } from "../../compiler";
import { plainName, type CallFrame } from "./frames";
import { Functions } from "./functions";
import { ProjectFiles } from "./project-files";
import { Scripts } from "./scripts";

/** One function of the code that ran, as the recorder saves it. */
export interface Counted {
  callFrame: CallFrame;
  count: number;
  calls: [name: string, offset: number, count: number][];
}

export interface Counts {
  entered: number;
  /** How often the functions in it that have no name were. */
  calledBack: number;
  /** By the name that is called, and then by the offset in the code that ran. */
  calls: Map<string, Map<number, number>>;
}

export function countsOf(counted: Counted[], ts: Compiler, session: Session): Map<ListedFunction, Counts> {
  const project = new ProjectFiles(ts, [session]);
  const frames = counted.map(({ callFrame }) => callFrame);
  const functions = new Functions(new Scripts(frames, project, []), project);
  const found = new Map<ListedFunction, Counts>();
  for (const { callFrame, count, calls } of counted) {
    for (const listed of functions.candidatesFor(callFrame)) {
      const counts = cached(found, listed, () => ({ entered: 0, calledBack: 0, calls: new Map() }));
      counts[plainName(callFrame) ? "entered" : "calledBack"] += count;
      for (const [name, offset, times] of calls) {
        const places = cached(counts.calls, name, () => new Map());
        places.set(offset, (places.get(offset) ?? 0) + times);
      }
    }
  }
  return found;
}
