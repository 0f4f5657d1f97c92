// Works out what each script of a profile is: finds its map, or else the file that it was compiled from.
import path from "node:path";
import type { TraceMap } from "@jridgewell/trace-mapping";
import type TS from "typescript";
import { cached } from "../../../memo";
import { packageOf } from "../../../session";
import { hostOf, isMetroBundle, localFileAt, packageAt, partsOf, sharedEnding } from "./addresses";
import { inlineMapIn, listBuiltFiles, mapNamesFor, mapOfScript, parseMap, readMap } from "./disk";
import { BYTECODE, type CallFrame } from "./frames";
import { mapsInMemory } from "./in-memory";
import { Origins } from "./origins";
import type { ProjectFiles } from "./project-files";

export interface Script {
  url: string;
  /** One for each of its functions that the profile has. */
  frames: CallFrame[];
  local?: string;
  origins?: Origins;
  /** With no map: the file that its address stands for. */
  file?: TS.SourceFile;
  /** With no map: whether it may hold any function of the project, as a bundle does. */
  mayBeBundle?: boolean;
}

interface Guess {
  script: Script;
  origins: Origins;
  fit: number;
  /** How many folders the script's path and the map's have in common. */
  shared: number;
}

const ENGINE_OR_BROWSER = /^(node:|ext:|wasm:|chrome[\w-]*:|devtools:|extensions::|(safari-web|moz)-extension:)/;

export class Scripts {
  private readonly scripts = new Map<string, Script>();
  private readonly maps = new Map<string, Origins | undefined>();
  private readonly isHere: boolean;
  private builtFiles: Map<string, string[]> | undefined;

  /** `folders` are searched for the scripts and maps of a profile from another machine, besides the project's own. */
  constructor(
    frames: CallFrame[],
    private readonly project: ProjectFiles,
    private readonly folders: string[],
  ) {
    const distinct = new Map(frames.map((frame) => [keyOfFunction(frame), frame]));
    for (const frame of distinct.values()) {
      const { url } = frame;
      if (url && !ENGINE_OR_BROWSER.test(url))
        cached(this.scripts, url, () => ({ url, frames: [], local: localFileAt(url) })).frames.push(frame);
    }
    const all = [...this.scripts.values()];
    this.isHere = all.some(({ local }) => local && project.holds(local));
    const own = all.filter(({ url, local }) => (local && project.holds(local)) || !packageAt(url));
    for (const script of own) script.origins = this.ownMapOf(script);
    this.findMaps(own.filter(({ origins, local }) => !origins && (!local || this.isOurs(local))));
    this.findFiles(own);
  }

  at(url: string): Script | undefined {
    return this.scripts.get(url);
  }

  /** The maps of the scripts that hold the file. A script whose every call was inlined is in no frame. */
  holding(file: TS.SourceFile): Origins[] {
    const holds = (origins: Origins | undefined): origins is Origins => !!origins?.files.includes(file);
    const inProfile = [...this.scripts.values()].map(({ origins }) => origins).filter(holds);
    if (inProfile.length > 0) return inProfile;
    const built = this.filesNamed(path.basename(this.project.outputOf(file)));
    const onDisk = built.map((fileName) => this.mapAt(fileName)).filter(holds);
    if (onDisk.length > 0) return onDisk;
    return [cached(this.maps, file.fileName, () => this.mapInMemory(file, []))].filter(holds);
  }

  /** One that the profile holds, or that the script on this machine names. Either may be of a later build. */
  private ownMapOf({ frames, local }: Script): Origins | undefined {
    const { text, map } = frames[0].saved ?? {};
    const saved = (map && parseMap(map)) ?? (text ? inlineMapIn(text) : undefined);
    const origins = saved ? this.originsOf(saved) : local ? this.mapAt(local) : undefined;
    return origins && origins.fit(frames) >= 0 ? origins : undefined;
  }

  /** A name only suggests a map. The frames have to bear it out. */
  private findMaps(scripts: Script[]): void {
    const guesses = scripts.flatMap((script) => this.bestGuessFor(script) ?? []);
    const hosts = new Set(guesses.filter(({ fit }) => fit > 0).map(({ script }) => hostOf(script.url)));
    for (const { script, origins, shared } of guesses) {
      // Of `/srv/app/dist/util.js` and `/srv/lib/dist/util.js`, one is somebody else's.
      const isBeaten = guesses.some((rival) => rival.origins === origins && rival.shared > shared);
      if (!isBeaten && (hosts.size === 0 || hosts.has(hostOf(script.url)))) script.origins = origins;
    }
  }

  private bestGuessFor(script: Script): Guess | undefined {
    const { url, frames } = script;
    const folders = partsOf(url).slice(0, -1);
    const guesses = this.candidatesFor(url).flatMap((fileName) => {
      const origins = this.mapAt(fileName);
      if (!origins) return [];
      const [fit, shared] = [origins.fit(frames), sharedEnding(folders, partsOf(path.dirname(fileName)))];
      // A script whose time is all in its top level has only its path to show.
      const isByPath = frames.every((frame) => origins.isTopLevel(frame)) && (shared > 0 || folders.length === 0);
      return fit > 0 || isByPath ? [{ script, origins, fit, shared }] : [];
    });
    return guesses.sort((first, second) => second.fit - first.fit || second.shared - first.shared)[0];
  }

  private candidatesFor(url: string): string[] {
    const name = partsOf(url).at(-1) ?? "";
    const named = [name, ...mapNamesFor(name)].flatMap((each) => this.filesNamed(each));
    if (url !== BYTECODE && !isMetroBundle(url)) return named;
    // On a phone the bundle has another name than on disk, or none.
    const isNear = (fileName: string): boolean =>
      /\.(hbc|bundle|jsbundle)\./.test(path.basename(fileName)) || this.folders.includes(path.dirname(fileName));
    const maps = [...this.listing().values()].flat().filter((fileName) => fileName.endsWith(".map"));
    return [...named, ...maps.filter(isNear)];
  }

  /** For those with no map. Once the project's code is found in some scripts, a namesake elsewhere is a stranger's. */
  private findFiles(scripts: Script[]): void {
    const { project } = this;
    const hosts = new Set(scripts.filter(({ origins }) => origins?.files.length).map(({ url }) => hostOf(url)));
    const near = scripts.filter(({ url, local }) => local || hosts.size === 0 || hosts.has(hostOf(url)));
    const mentions = near.map(({ url, local }) => ({ address: url, local }));
    const matches = project.match(mentions, this.isHere);
    const isFound = hosts.size > 0 || matches.some((match) => match);
    for (const [index, script] of near.entries()) {
      const { url, local, origins, frames } = script;
      if (origins) continue;
      const file = (script.file = matches[index]?.file);
      if (!/\.[cm]?tsx?$/.test(partsOf(url).at(-1) ?? ""))
        script.mayBeBundle = !!file || (local ? this.isOurs(local) : !isFound);
      else if (file) script.origins = this.mapInMemory(file, frames);
    }
  }

  private mapInMemory(file: TS.SourceFile, frames: CallFrame[]): Origins | undefined {
    for (const map of mapsInMemory(this.project, file, frames)) {
      const origins = this.originsOf(map);
      if (frames.every((frame) => origins.fit([frame]) >= 0)) return origins;
    }
    return undefined;
  }

  private isOurs(script: string): boolean {
    return this.project.holds(script) || this.folders.includes(path.dirname(script));
  }

  private listing(): Map<string, string[]> {
    if (this.builtFiles) return this.builtFiles;
    const { folders } = this.project;
    // A tsconfig may lie deeper than the folder that a bundler writes to.
    const packages = folders.flatMap((folder) => packageOf(path.join(folder, "index")).directory ?? []);
    return (this.builtFiles = listBuiltFiles([...folders, ...this.folders, ...packages]));
  }

  private filesNamed(name: string): string[] {
    return this.listing().get(name) ?? [];
  }

  /** The file is a map, or a script that has one. */
  private mapAt(fileName: string): Origins | undefined {
    return cached(this.maps, fileName, () => {
      const map = fileName.endsWith(".map") ? readMap(fileName) : mapOfScript(fileName);
      return map && this.originsOf(map);
    });
  }

  private originsOf(map: TraceMap): Origins {
    return new Origins(map, this.project, this.isHere);
  }
}

export function keyOfFunction({ url, lineNumber, columnNumber, functionName }: CallFrame): string {
  return `${url} ${lineNumber} ${columnNumber} ${functionName}`;
}
