// Parses a module n times, with locations, and sums over the last tree.
import { parse } from "acorn";

const SOURCE = `
import defaults, { merge as combine } from "./settings.js";

/** A cache that forgets its oldest entry. */
export class Cache extends Map {
  #hits = 0;
  constructor({ limit = 0x100, onDrop } = defaults) {
    super();
    Object.assign(this, { limit, onDrop });
  }
  get hits() { return this.#hits; }
  remember(key, make) {
    if (this.has(key)) { this.#hits++; return this.get(key); }
    for (const [oldest, value] of this) {
      if (this.size < this.limit) break;
      this.delete(oldest);
      this.onDrop?.(oldest, value);
    }
    return this.set(key, make(key)).get(key);
  }
}

const FIELD = /^\\s*([a-z][\\w-]*)\\s*:\\s*(.*?)$/i;

export async function* records(lines, options = {}) {
  const { strict, separator } = combine(defaults, { separator: '\\n', ...options });
  let record = {}, number = 0;
  for await (const line of lines) {
    number += 1; // Lines count from one.
    switch (line[0] ?? separator) {
      case "#": continue;
      case separator: yield record; record = {}; break;
      default:
        try {
          const [, name, text] = FIELD.exec(line);
          record[name.toLowerCase()] = isNaN(+text) ? text : parseFloat(text) * 1e-3;
        } catch (error) {
          if (strict && !(error instanceof RangeError)) throw new Error(\`Line \${number}: \${line}\`, { cause: error });
        }
    }
  }
}

export default function median(values) {
  var sorted = values.filter((value) => typeof value === "number").sort((a, b) => a - b), middle = sorted.length >> 1;
  return sorted.length % 2 !== 0 ? sorted[middle] : (sorted[middle - 1] + sorted[middle]) / 2;
}
`;

function sum(value: unknown): number {
  if (typeof value === "number") return value;
  if (typeof value === "string") return value.length;
  if (typeof value !== "object" || value === null) return Number(value === true);
  return Object.values(value).reduce((total: number, part) => total + sum(part), 1);
}

export function run(n: number): number {
  let tree: unknown;
  for (let i = 0; i < n; i++) tree = parse(SOURCE, { ecmaVersion: 2022, sourceType: "module", locations: true });
  return sum(tree);
}
