import fs from "node:fs";
import path from "node:path";
import { repository, ScratchProject } from "./scratch-project.mjs";

/** @type {Record<string, string>} */
const PACKAGES = { "2.0.1": "@noble/hashes", "2.5.1": "noble-hashes-2.5" };

export const VERSIONS = Object.keys(PACKAGES);

/** The declarations of 2.0.1 that get a marker. By 2.5.1 its authors had pasted the BLAKE2s ones in by hand. */
const HELPERS = {
  "src/_blake.ts": /^export function G[12]s\(/gm,
  "src/blake2.ts": /^export function compress\(/gm,
  "src/utils.ts": /^export function rotr\(/gm,
  "src/_u64.ts": /^(?:function \w+|const \w+ = )\(/gm,
};

/**
 * A project in `folder` holding the TypeScript that this version of @noble/hashes ships.
 * @param {string} version
 * @param {string} folder
 */
export function copyNobleHashes(version, folder) {
  const project = new ScratchProject(folder, { lib: ["ES2022", "DOM"], rewriteRelativeImportExtensions: true });
  fs.cpSync(path.join(repository, "node_modules", PACKAGES[version], "src"), project.path("src"), { recursive: true });
  return project;
}

/**
 * Adds the markers to a copy of 2.0.1, changing nothing else, and returns how many it added.
 * @param {ScratchProject} project
 */
export function markHelpers(project) {
  let markers = 0;
  for (const [file, declarations] of Object.entries(HELPERS)) {
    const source = project.read(file);
    const found = source.match(declarations);
    if (!found) throw new Error(`No helper to mark in ${project.path(file)}.`);
    project.write(file, source.replace(declarations, "/* @inline always */\n$&"));
    markers += found.length;
  }
  return markers;
}
