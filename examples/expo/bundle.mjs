// Exports the application with Expo's own command, and reads the bundle that it writes.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

const folder = import.meta.dirname;

/**
 * @param {"plain" | "inlined"} build
 * @returns {Map<string, string>} The code that the bundle has for each source file, in order.
 */
export function exportBundle(build) {
  const output = path.join(folder, "dist", build);
  // Expo does not minify what it compiles to bytecode, so this is the text that its Hermes compiler would be given.
  const flags = ["--platform", "android", "--no-bytecode", "--no-minify", "--source-maps", "--output-dir", output];
  execFileSync(process.execPath, ["--require", "./offline.cjs", "node_modules/expo/bin/cli", "export", ...flags], {
    cwd: folder,
    env: { ...process.env, PLAIN: build === "plain" ? "1" : "" },
    stdio: "inherit",
  });

  const { bundle } = JSON.parse(fs.readFileSync(path.join(output, "metadata.json"), "utf8")).fileMetadata.android;
  const lines = fs.readFileSync(path.join(output, bundle), "utf8").split("\n");
  const { sections } = JSON.parse(fs.readFileSync(path.join(output, `${bundle}.map`), "utf8"));
  return new Map(
    sections.map(({ offset, map }, index) => [
      map.sources[0],
      // The lines that start the application follow the last module.
      lines
        .slice(offset.line, sections[index + 1]?.offset.line)
        .join("\n")
        .split("\n__r(")[0],
    ]),
  );
}

/**
 * @param {Map<string, string>} bundle
 * @returns {string} The application's own modules, without React Native's.
 */
export function ownCode(bundle) {
  return [...bundle].flatMap(([file, code]) => (file.startsWith("/src/") ? code : [])).join("\n");
}

/**
 * React Native cannot start without a phone, so this leaves it out.
 * @param {Map<string, string>} bundle
 * @param {string} file
 * @returns {string} A script that loads one of the application's modules, and names its exports `loaded`.
 */
export function scriptLoading(bundle, file) {
  const [prelude, moduleSystem] = bundle.values();
  const [, id] = /\},(\d+),\[[\d,]*\]\);\s*$/.exec(bundle.get(file));
  return [prelude, moduleSystem, ownCode(bundle), `var loaded = __r(${id});`].join("\n");
}

/**
 * @param {string} code
 * @returns {Map<string, string>} The text that the UI thread runs, by the worklet's name.
 */
export function workletsIn(code) {
  return new Map([...code.matchAll(/^ +code: "(\(function (\w+).*)"/gm)].map(([, text, name]) => [name, text]));
}

/**
 * @param {string} code
 * @returns {string[]} Each function that React Compiler compiled, with the size of its cache.
 */
export function compiledIn(code) {
  const heads = code.matchAll(/function (\w+)\(.*\{\s+var \$ = \(0, _reactCompilerRuntime\.c\)\((\d+)\)/g);
  return [...heads].map(([, name, size]) => `${name} (${size} slots)`);
}
