// Programs with installed packages, which are their files under node_modules/.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

const isInstalled = ([name]) => name.startsWith("node_modules/");
const filesWhere = (files, test) => Object.fromEntries(Object.entries(files).filter(test));

export const installedFiles = (files) => filesWhere(files, isInstalled);
export const ownFiles = (files) => filesWhere(files, (file) => !isInstalled(file));
export const isEsModule = (text) => /^(import|export) /m.test(text);

/** The file that an import loads. A package's entry is its index.js. */
export function resolve(specifier, importer) {
  const stem = specifier.replace(/\.js$/, "");
  if (stem.startsWith(".")) return path.posix.join(importer, "..", `${stem}.js`);
  return `node_modules/${stem}${stem.includes("/") ? "" : "/index"}.js`;
}

let scratchFolder;

function makeScratchFolder() {
  if (scratchFolder) return;
  scratchFolder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "inlinable-fuzz-")));
  process.on("exit", () => fs.rmSync(scratchFolder, { recursive: true, force: true }));
}

/** The transformer reads a plan from the disk too. This writes one with these hot functions, or as given whole, and gives its path. */
export function writePlan(hot) {
  makeScratchFolder();
  const fileName = path.join(scratchFolder, "plan.json");
  fs.writeFileSync(fileName, JSON.stringify({ version: 1, ...(Array.isArray(hot) ? { hot } : hot) }));
  return fileName;
}

/**
 * The transformer reads packages from the disk, so this writes them there, in place of those of the last program.
 * It gives the folder of the project, and undefined for a program that has none.
 */
export function install(files) {
  const installed = Object.entries(installedFiles(files));
  if (installed.length === 0) return undefined;
  makeScratchFolder();
  fs.rmSync(path.join(scratchFolder, "node_modules"), { recursive: true, force: true });
  for (const [file, text] of installed) {
    const name = file.split("/")[1];
    const manifest = path.join(scratchFolder, "node_modules", name, "package.json");
    if (fs.mkdirSync(path.dirname(path.join(scratchFolder, file)), { recursive: true }))
      fs.writeFileSync(
        manifest,
        JSON.stringify({ name, version: "1.0.0", type: isEsModule(text) ? "module" : "commonjs" }),
      );
    fs.writeFileSync(path.join(scratchFolder, file), text);
  }
  return scratchFolder.replaceAll("\\", "/");
}

/**
 * The same program with its modules named `lib...` as the package `lib`, whose entry is lib.ts. `compile` gives their
 * JavaScript, or undefined if it cannot.
 */
export function withLibraryInstalled({ options: { installs, ...options }, files }, compile) {
  const isInLibrary = ([name]) => name.startsWith("lib");
  const library = compile({
    options: { ...options, module: installs === "sloppy" ? "CommonJS" : installs },
    files: { "lib.ts": "", ...filesWhere(files, isInLibrary) },
  });
  if (!library) return undefined;
  const own = Object.entries(filesWhere(files, (file) => !isInLibrary(file))).map(([name, text]) => [
    name,
    text.replaceAll('"./lib.js"', '"lib"').replaceAll('"./lib', '"lib/lib'),
  ]);
  const installed = Object.entries(library).map(([name, text]) => [
    `node_modules/lib/${name === "lib.js" ? "index.js" : name}`,
    installs === "sloppy" ? text.replace('"use strict";', "") : text,
  ]);
  return { options: { ...options, packages: ["lib"] }, files: Object.fromEntries([...installed, ...own]) };
}
