// What a profile says of a project, in a form to compare.
import { createRequire } from "node:module";
import path from "node:path";
import type { Project } from "./project";

const load = createRequire(import.meta.url);
const { heatOf } = load("../../../dist/hosts/cli/profile/heat.js");
const { readCpuProfile } = load("../../../dist/hosts/cli/profile/read.js");
const { openSessions } = load("../../../dist/hosts/cli/inspect.js");
const ts = load("typescript");

/** In per cent, by a plan's entry, by `file:line`, or by what else took the time. */
export type Shares = Record<"own" | "withHelpers" | "lines" | "elsewhere", Record<string, number>>;

/** Opens the project once, since that takes longer than reading a profile. */
export function readerFor(project: Project, folder = "."): (profile: string) => Shares {
  const sessions = openSessions(ts, { project: project.path(folder) });
  const shares = (pairs: [string, number][]): Record<string, number> =>
    Object.fromEntries(pairs.map(([name, share]) => [name, Math.round(share * 100)]));
  const byEntry = (all: Map<{ entry: string }, number>) => shares([...all].map(([{ entry }, share]) => [entry, share]));
  return (profile) => {
    const fileName = project.path(profile);
    const heat = heatOf(readCpuProfile(fileName), ts, sessions, [path.dirname(fileName)]);
    return {
      own: byEntry(heat.own),
      withHelpers: byEntry(heat.withHelpers),
      elsewhere: shares([...heat.elsewhere]),
      lines: shares(
        [...heat.lines].flatMap(([file, lines]) =>
          [...lines].map(([line, share]): [string, number] => [`${path.basename(file.fileName)}:${line}`, share]),
        ),
      ),
    };
  };
}
