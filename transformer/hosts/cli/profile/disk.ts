// Finds scripts and source maps on disk.
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { AnyMap, decodedMappings, type SectionedSourceMapInput, type TraceMap } from "@jridgewell/trace-mapping";
import { mapAddressIn, mapInside } from "../../../map-comments";
import { cached } from "../../../memo";
import { isFile, localFileAt } from "./addresses";

const SKIPPED = new Set(["node_modules", ".git", "Pods"]);
/** A profile may lie in a home folder. */
const MOST_FOLDERS = 10_000;

/** The scripts and maps under these folders by their base names, nearest first. */
export function listBuiltFiles(roots: string[]): Map<string, string[]> {
  const files = new Map<string, string[]>();
  const seen = new Set<string>();
  for (const root of roots) {
    const folders = [path.resolve(root)];
    for (const folder of folders) {
      if (seen.has(folder)) continue;
      seen.add(folder);
      for (const entry of entriesOf(folder)) {
        const fileName = path.join(folder, entry.name);
        if (entry.isDirectory()) {
          if (!SKIPPED.has(entry.name) && folders.length < MOST_FOLDERS) folders.push(fileName);
        } else if (/\.([cm]?js|map|(js)?bundle)$/.test(entry.name)) cached(files, entry.name, () => []).push(fileName);
      }
    }
  }
  return files;
}

function entriesOf(folder: string): fs.Dirent[] {
  try {
    return fs.readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

export function readText(fileName: string | undefined): string | undefined {
  try {
    return fileName && isFile(fileName) ? fs.readFileSync(fileName, "utf8") : undefined;
  } catch {
    return undefined;
  }
}

/** A map that is damaged counts as none, and functions are then matched by name. */
export function parseMap(map: string | object | undefined, fileName?: string): TraceMap | undefined {
  try {
    const input = typeof map === "string" ? map.replace(/^\uFEFF/, "") : map;
    const parsed = new AnyMap(input as SectionedSourceMapInput, fileName && pathToFileURL(fileName).href);
    const isText = (value: unknown): boolean => value === null || typeof value === "string";
    const lines: unknown[] = decodedMappings(parsed).slice();
    const isWhole = lines.every((line) => Array.isArray(line) && line.every(Array.isArray));
    return isWhole && [...parsed.sources, ...(parsed.sourcesContent ?? [])].every(isText) ? parsed : undefined;
  } catch {
    return undefined;
  }
}

export function readMap(fileName: string | undefined): TraceMap | undefined {
  return parseMap(readText(fileName), fileName);
}

export function inlineMapIn(text: string, fileName?: string): TraceMap | undefined {
  const map = mapInside(mapAddressIn(text) ?? "");
  return map ? parseMap(map, fileName) : undefined;
}

/** The names that tools give a script's map. Metro's own command replaces the extension. */
export function mapNamesFor(script: string): string[] {
  return [`${script}.map`, script.replace(/(\.\w+)?$/, ".map")];
}

export function mapOfScript(script: string): TraceMap | undefined {
  const text = readText(script) ?? "";
  const link = mapAddressIn(text);
  if (link?.startsWith("data:")) return inlineMapIn(text, script);
  const base = pathToFileURL(script).href;
  const linked = link && URL.canParse(link, base) ? localFileAt(new URL(link, base).href) : undefined;
  return readMap(linked ?? mapNamesFor(script).find(isFile));
}
