// The command that `tune` profiles and times: node --experimental-vm-modules drive.mjs MODULE SIZE [COUNT]
// With no count, it prints how many runs fit in the time that an engine needs to settle.
import fs from "node:fs";
import { pathToFileURL } from "node:url";
import { SourceTextModule } from "node:vm";

/** @import { Run } from "../../types/harness.js" */

/** @type {Map<string, SourceTextModule>} */
const modules = new Map();

/** @param {URL} url */
function load(url) {
  const module = modules.get(url.href) ?? new SourceTextModule(fs.readFileSync(url, "utf8"), { identifier: url.href });
  modules.set(url.href, module);
  return module;
}

/**
 * Source that was written for a bundler leaves out ".js". A resolve hook would add its own thread to the profile.
 * @param {string} specifier
 * @param {{ identifier: string }} importer
 */
function link(specifier, { identifier }) {
  if (!specifier.startsWith(".")) return load(new URL(import.meta.resolve(specifier)));
  return load(new URL(/\.m?js$/.test(specifier) ? specifier : `${specifier}.js`, identifier));
}

const [file, size, count] = process.argv.slice(2);
const scene = load(pathToFileURL(file));
await scene.link(link);
await scene.evaluate();
const { run } = /** @type {{ run: Run }} */ (scene.namespace);

const deadline = Date.now() + (process.execArgv.includes("--jitless") ? 1000 : 2500);
let runs = 0;
let checksum = 0;
for (; count ? runs < Number(count) : Date.now() < deadline; runs++) checksum += run(Number(size));
console.log(count ? checksum : runs);
