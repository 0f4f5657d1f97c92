// What is wrong with the `packages` option, and with the `frozen` entries that name a listed package's classes.
import path from "node:path";
import type TS from "typescript";
import { nearest } from "../nearest";
import { packageNameIn } from "../package-name";
import { installedAt } from "../program/link/package-json";
import { prototypeOf } from "../program/model/model";
import { LARGEST_PACKAGE } from "../program/packages/files";
import { asksForAll, asksForPackages } from "../program/packages/in-place";
import type { Analysis } from "../program/packages/installed";
import type { Project } from "../program/project";
import type { Problem } from "../reasons";
import { ts } from "../typescript";
import { placeOfOption } from "./option-places";

export function packageProblems(project: Project): Problem[] {
  const { settings, options, installed } = project;
  const problem = (key: string, message: string, entry?: string): Problem => ({
    name: "badOption",
    message,
    place: placeOfOption(options, key, entry),
  });
  if (!settings.packages?.length) return [];
  if (project.publishes) {
    const message =
      "The ts-inlinable option 'packages' is for applications, and this build writes declarations: a library's users " +
      "may install another version than the one whose code was copied. Remove the option, or turn off 'declaration' and 'composite'.";
    return [problem("packages", message)];
  }
  const { analysis } = installed;
  const lists = (key: "packages" | "frozen", entry: string, complaint: string | undefined): Problem[] =>
    complaint && !settings.planned?.[key].includes(entry)
      ? [problem(key, `The ts-inlinable option '${key}' lists ${JSON.stringify(entry)}, ${complaint}`, entry)]
      : [];
  return [
    ...settings.packages.flatMap((name) => lists("packages", name, complaintAboutPackage(name, project))),
    ...[...(analysis?.frozen.keys() ?? [])].flatMap((entry) => lists("frozen", entry, overrideIn(entry, analysis))),
  ];
}

/** No errors, since any upgrade may cause one and the program stays right. Each stands at the package's import. */
export function idleFrozenEntries({ installed }: Project, file: TS.SourceFile): Problem[] {
  return [...((installed.isSeenBy(file) && installed.analysis?.frozen.keys()) || [])].flatMap((entry) => {
    const specifier = installed.importOf(entry.slice(0, entry.lastIndexOf("#")));
    if (specifier?.getSourceFile() !== file || installed.frozenClassOf(entry)) return [];
    const message = `The 'frozen' entry ${JSON.stringify(entry)} is ignored: the package defines the class in a way that cannot be followed.`;
    return [
      {
        name: "ignoredMarker",
        message,
        place: { file, start: specifier.getStart(file), length: specifier.getWidth(file) },
      },
    ];
  });
}

/** For each package that is asked for and that the build does not load. The remark stands at its first import. */
export function unbundledPackages(project: Project, file: TS.SourceFile): Problem[] {
  const { installed, settings, models, program } = project;
  if (!asksForPackages(settings) || !installed.isSeenBy(file)) return [];
  return installed.names.flatMap((name): Problem[] => {
    const hot = settings.planned?.hot.filter((entry) => entry.startsWith(`${name}/`)).length ?? 0;
    const isBundled = models.optimisesPackages && installed.analysis?.files.some((each) => each.packageName === name);
    if (isBundled || !(hot > 0 || asksForAll(settings))) return [];
    const imports = program.getSourceFiles().flatMap((each) => (project.isOwn(each) ? installed.importsIn(each) : []));
    const first = imports.find(({ text }) => packageNameIn(text) === name);
    if (!first || !installed.importsIn(file).includes(first)) return [];
    const gain = asksForAll(settings) ? "them" : `the plan's ${hot} hot function${hot === 1 ? "" : "s"} in it`;
    const message =
      `'${name}' is loaded from the disk, so its own functions stay as they are. ` +
      `A bundler with our plugin would optimise ${gain}, and could copy bodies that use its private state.`;
    return [
      { name: "notBundled", message, place: { file, start: first.getStart(file), length: first.getWidth(file) } },
    ];
  });
}

export function complaintAboutPackage(
  name: string,
  { directory, installed: { analysis }, models }: Project,
): string | undefined {
  if (analysis && models.packages.tooLarge.has(name))
    return `which is too large: what the project imports of it has over ${LARGEST_PACKAGE / 1e6} MB of JavaScript. Import a smaller entry of it, or remove it from the list.`;
  const isLoaded = analysis?.files.some(({ packageName }) => packageName === name);
  const names = namesInstalledFor(directory);
  if (isLoaded || names.includes(name) || path.basename(installedAt(name, directory)) === path.basename(name))
    return undefined;
  return `which is not installed.${names.length > 0 ? ` Did you mean '${nearest(name, names)}'?` : ""}`;
}

function namesInstalledFor(directory: string): string[] {
  const folder = path.join(directory, "node_modules");
  const foldersIn = (parent: string): string[] =>
    ts.sys.directoryExists(parent) ? ts.sys.getDirectories(parent).filter((name) => !name.startsWith(".")) : [];
  const here = foldersIn(folder).flatMap((name) =>
    name.startsWith("@") ? foldersIn(path.join(folder, name)).map((inner) => `${name}/${inner}`) : [name],
  );
  return path.dirname(directory) === directory ? here : [...here, ...namesInstalledFor(path.dirname(directory))];
}

/** The package's own subclasses break the promise as the project's would. */
function overrideIn(entry: string, analysis: Analysis | undefined): string | undefined {
  const prototype = prototypeOf(analysis?.frozen.get(entry));
  const heirs = new Set(prototype?.heirs);
  for (const heir of heirs) {
    const key = [...heir.properties.keys()].find((each) => each !== "constructor" && prototype?.properties.has(each));
    if (key !== undefined) return `but a subclass in the package overrides its '${key}'. Remove it from the list.`;
    for (const next of heir.heirs ?? []) heirs.add(next);
  }
  return undefined;
}
