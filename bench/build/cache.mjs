import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";

/** @param {(string | Buffer)[]} parts */
export function digest(parts) {
  const hash = createHash("sha256");
  for (const part of parts) hash.update(part).update("\0");
  return hash.digest("hex");
}

/**
 * A digest of the contents of files and folders, wherever they lie. Hidden files do not count.
 * @param {string[]} paths
 * @returns {string}
 */
export function digestFiles(paths) {
  return digest(
    paths.map((file) => {
      if (!fs.statSync(file).isDirectory()) return fs.readFileSync(file);
      const names = fs.readdirSync(file).filter((name) => !name.startsWith("."));
      return digestFiles(names.sort().map((name) => path.join(file, name)));
    }),
  );
}

/**
 * Has `write` make `file`, unless the file was last made from the same inputs.
 * @param {string} file
 * @param {string[]} inputs
 * @param {() => Promise<void>} write
 */
export async function makeUnlessFresh(file, inputs, write) {
  const stamp = `${file}.inputs`;
  const key = digest(inputs);
  if (fs.existsSync(file) && fs.existsSync(stamp) && fs.readFileSync(stamp, "utf8") === key) return;
  fs.rmSync(stamp, { force: true });
  fs.mkdirSync(path.dirname(file), { recursive: true });
  await write();
  fs.writeFileSync(stamp, key);
}
