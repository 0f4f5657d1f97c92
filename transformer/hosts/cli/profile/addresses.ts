// The names that profiles and source maps give to files: paths and URLs, of this system or of any other.
import fs from "node:fs";
import path from "node:path";

const SCHEME = /^[a-z][a-z\d+.-]+:(\/\/[^/]*)?/i;

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** With forward slashes, and with no host and no query. Metro starts a query with `//&` for some engines. */
function pathOf(address: string): string {
  const isUrl = SCHEME.test(address);
  const text = isUrl ? decoded(address.replace(SCHEME, "").replace(/([?#]|\/\/&).*/s, "")) : address;
  return text.replaceAll("\\", "/");
}

export function partsOf(address: string): string[] {
  return pathOf(address)
    .split("/")
    .filter((part) => !/^\.*$/.test(part));
}

export function hostOf(address: string): string {
  return (SCHEME.exec(address)?.[1] ?? "").slice("//".length);
}

export function isFile(fileName: string): boolean {
  try {
    return fs.statSync(fileName).isFile();
  } catch {
    return false;
  }
}

/** The real path of the file on this machine that has this very address. Vite's dev server puts a path after `/@fs`. */
export function localFileAt(address: string): string | undefined {
  const whole = pathOf(address);
  if (SCHEME.test(address) && !address.startsWith("file:") && !whole.startsWith("/@fs/")) return undefined;
  const fileName = whole.replace(/^\/@fs(?=\/)/, "").replace(/^\/(?=[a-z]:\/)/i, "");
  return path.isAbsolute(fileName) && isFile(fileName) ? fs.realpathSync(fileName) : undefined;
}

/** How many of their last parts two paths have in common. */
export function sharedEnding(first: string[], second: string[]): number {
  let count = 0;
  while (count < first.length && first.at(-1 - count) === second.at(-1 - count)) count++;
  return count;
}

export function realPathOf(fileName: string): string {
  return fs.existsSync(fileName) ? fs.realpathSync(fileName) : path.resolve(fileName);
}

export function isInside(folder: string, fileName: string): boolean {
  const relative = path.relative(folder, fileName);
  return relative.split(path.sep)[0] !== ".." && !path.isAbsolute(relative);
}

/** Metro names a bundle after its entry point, which under Expo is in a package. */
export function isMetroBundle(address: string): boolean {
  return /\.(bundle|jsbundle|hbc)$/.test(pathOf(address));
}

/** `three/build/three.core.js`, wherever that is installed. */
export function pathInPackages(address: string): string | undefined {
  return /.*(?:^|\/)node_modules\/(.+)/s.exec(pathOf(address))?.[1];
}

export function packageAt(address: string): string | undefined {
  const inside = /.*(?:^|\/)node_modules\/(?:\.vite\/deps\/(.+)\.js$|((?:@[^/]+\/)?[^/]+))/s.exec(pathOf(address));
  return inside && !isMetroBundle(address) ? (inside[1] ?? inside[2]) : undefined;
}
