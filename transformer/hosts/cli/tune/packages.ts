// Opens the installed packages that a profile spends its time in, so that their functions can be named.
import fs from "node:fs";
import path from "node:path";
import type TS from "typescript";
import { parseJson } from "../../../json";
import { packageNameIn } from "../../../package-name";
import { EMPTY_PLAN } from "../../../plan-file";
import { installedAt } from "../../../session";
import { ranked, type Heat } from "../profile/heat";
import type { Builds } from "./builds";
import { TrialFailure, type Stage } from "./stage";

/** A package with less of the time is not worth reading. */
const LEAST_SHARE = 0.02;

/** Gives the packages that `builds.session` now reads. With a build command it takes a build to learn which files those are. */
export async function openPackages(heat: Heat, builds: Builds, stage: Stage, mayList: boolean): Promise<string[]> {
  const busy = ranked(heat.packages).flatMap(([name, share]) => (share >= LEAST_SHARE ? [name] : []));
  const { files, project } = builds.session;
  if (busy.length === 0 || project.publishes) return [];
  const imports = files.flatMap((file: TS.SourceFile & { imports?: TS.StringLiteralLike[] }) => file.imports ?? []);
  const imported = new Set(imports.flatMap(({ text }) => packageNameIn(text) ?? []));
  const wanted = mayList ? onTheWayTo(busy, [...imported], project.directory) : [];
  if (!stage.builder) return (builds.listPackages(wanted), wanted);

  const listed = (): string[] =>
    stage.resolutions.flatMap(({ specifier, fileName }) => (fileName && packageNameIn(specifier)) || []);
  if (wanted.some((name) => !listed().includes(name)))
    await stage.build({ ...EMPTY_PLAN, promises: { packages: wanted } }).catch((error: unknown) => {
      if (!(error instanceof TrialFailure)) throw error;
    });
  const names = [...new Set(listed())];
  builds.listPackages(names, stage.resolutions);
  return names;
}

/** A package is read only through listed ones, so `d3-geo` needs `d3` if that is what the project imports. */
function onTheWayTo(goals: string[], imported: string[], directory: string): string[] {
  const routes = new Map(imported.map((name) => [name, { route: [name], from: directory }]));
  for (const [name, { route, from }] of routes) {
    if (goals.every((goal) => routes.has(goal))) break;
    const folder = installedAt(name, from);
    for (const next of dependenciesIn(folder))
      if (!routes.has(next)) routes.set(next, { route: [...route, next], from: folder });
  }
  return [...new Set(goals.flatMap((goal) => routes.get(goal)?.route ?? []))].filter((name) => name !== "ts-inlinable");
}

function dependenciesIn(folder: string): string[] {
  try {
    const manifest = parseJson(fs.readFileSync(path.join(folder, "package.json"), "utf8"));
    return Object.keys((manifest as { dependencies?: object }).dependencies ?? {});
  } catch {
    // A built-in module has none, and whatever loads a broken package reports it.
    return [];
  }
}
