import { types } from "node:util";

const MOST_LINES = 1500;
const MOST_CHARACTERS = 200;

/** Records what a program logs, without running any of its getters or conversions. */
export class Trace {
  lines = [];
  /** Why the run says nothing about the build: it was endless, ran out of stack or patched a built-in. */
  cutShort;
  #identities = new Map();

  constructor({ showsNames }) {
    this.showsNames = showsNames;
  }

  log = (...values) => {
    if (this.lines.length < MOST_LINES) this.lines.push(values.map((value) => this.#describe(value, 3)).join(" "));
    else this.cutShort = "too long";
  };

  #describe(value, depth) {
    if (typeof value === "bigint") return `${value}n`;
    if (typeof value === "string") {
      return value.length > MOST_CHARACTERS ? `string of ${value.length}` : JSON.stringify(value);
    }
    if (Object(value) !== value) return Object.is(value, -0) ? "-0" : String(value);
    if (types.isNativeError(value)) {
      if (value.message.includes("call stack")) this.cutShort = "out of stack";
      return value.name;
    }
    if (!this.#identities.has(value)) this.#identities.set(value, `#${this.#identities.size + 1}`);
    const identity = this.#identities.get(value);
    if (typeof value === "function") return `${identity} function ${this.showsNames ? JSON.stringify(value.name) : ""}`;
    if (depth === 0) return identity;
    // Code that is handed a whole module or namespace does see its links.
    const own = Object.entries(Object.getOwnPropertyDescriptors(value)).filter(([key]) => !key.startsWith("__inline_"));
    const properties = own.map(
      ([key, property]) => `${key}: ${"value" in property ? this.#describe(property.value, depth - 1) : "accessor"}`,
    );
    return `${identity} ${Object.getPrototypeOf(value)?.constructor?.name} { ${properties.join(", ")} }`;
  }
}

/** The index of the first line at which two traces differ, or Infinity. */
export function firstDifference(left, right) {
  for (let index = 0; index < Math.max(left.lines.length, right.lines.length); index++) {
    if (left.lines[index] !== right.lines[index]) return index;
  }
  return Infinity;
}
