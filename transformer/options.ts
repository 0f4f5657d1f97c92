import { isTooDeep } from "./json";
import { nearest } from "./nearest";

export interface Options {
  /** Swift's -Onone, -Osize and -O. Default: `"speed"`. */
  optimize?: "none" | "size" | "speed";
  /** Also consider unmarked functions of the project: by the cost model (`true`), or wherever it is safe (`"all"`). */
  auto?: boolean | "all";
  /** Where to write a JSON report of every call considered, relative to the tsconfig. */
  report?: string;
  /** Classes to treat as if marked `@frozen`, each as `"./src/vec.ts#Vec"` or `"package#Name"`. */
  frozen?: string[];
  /** With `"types"`, an operation that the types show to have no effect may move or go. Default: `"nothing"`. */
  trust?: "nothing" | "types";
  /** Promises that the build sees all code that defines, extends, replaces or imitates the members of the program's classes and objects. */
  wholeProgram?: boolean;
  /** Checks at run time each promise that the build would rely on. */
  verify?: boolean;
  /** Installed packages whose plain JavaScript may be inlined, as the project's own would be under `auto`. */
  packages?: string[];
  /** The plan that `tune` wrote, relative to the tsconfig, or `false` for none. Default: `inlining.plan.json`, if it is there. */
  plan?: string | false;
}

/** What the plan adds. */
export interface Planned extends Record<"hot" | "callees" | "frozen" | "packages", string[]> {
  jit: boolean;
  calls?: string[];
  onlyListed?: true;
  testsMethods?: true;
  recursion?: number;
  /** The options do not say `auto`, so it holds only in the hot functions. */
  isAlone: boolean;
  /** Only on trial. "sampled" checks thin out as they repeat, and with "failing" each file that the plan changes throws. */
  checks?: "sampled" | "failing";
}

export type Settings = Options & Required<Pick<Options, "optimize" | "auto">> & { planned?: Planned };

/** An interpreter stores every field alike, and would only run the extra stores. */
export function wantsFirstValues({ auto, optimize, planned }: Settings): boolean {
  return !!auto && optimize === "speed" && planned?.jit !== false;
}

const CHOICES = {
  optimize: ["none", "size", "speed"],
  auto: [false, true, "all"],
  trust: ["nothing", "types"],
  wholeProgram: [false, true],
  verify: [false, true],
};
const NAMES = ["optimize", "auto", "report", "frozen", "trust", "wholeProgram", "verify", "packages", "plan"];
export const PACKAGE_NAME = /^(@[\w~-][\w.~-]*\/)?[\w~-][\w.~-]*$/;
/** Keys of a tsconfig plugin entry that ts-patch or the editor reads. */
const HOST_KEYS = [
  "transform",
  "transformProgram",
  "name",
  "type",
  "import",
  "isEsm",
  "tsConfig",
  "resolvePathAliases",
];

export const NO_WHOLE_LIBRARY =
  "The ts-inlinable option 'wholeProgram' is for applications, and this build writes declarations: a library's users " +
  "may extend or replace what it defines. Remove the option, or turn off 'declaration' and 'composite'.";

export interface OptionError {
  key: string;
  message: string;
}

/** Checks options as a user wrote them. A bad one is reported and takes its default. */
export function readOptions(given: object): { settings: Settings; errors: OptionError[] } {
  const settings: Settings = { optimize: "speed", auto: false };
  const errors: OptionError[] = [];
  for (const [key, value] of Object.entries(given)) {
    if (value === undefined || HOST_KEYS.includes(key)) continue;
    const message = complaintAbout(key, value);
    if (message) errors.push({ key, message });
    else Object.assign(settings, { [key]: value });
  }
  // The promise is of use only for calls that nobody marked.
  if (settings.wholeProgram && (given as Options).auto === undefined) settings.auto = true;
  return { settings, errors };
}

function complaintAbout(key: string, value: unknown): string | undefined {
  if (key === "after" || key === "afterDeclarations") {
    return value ? `ts-inlinable must run before TypeScript's own transformers. Remove '${key}'.` : undefined;
  }
  if (key === "report") {
    if (typeof value === "string" && value !== "") return undefined;
    return `The ts-inlinable option 'report' must be a file path, such as "inlining.json".`;
  }
  if (key === "frozen") {
    if (Array.isArray(value) && value.every((entry) => typeof entry === "string" && /^.+#[^#]+$/.test(entry)))
      return undefined;
    return `The ts-inlinable option 'frozen' must be a list of classes, such as ["./src/vec.ts#Vec", "three#Vector3"].`;
  }
  if (key === "plan") {
    if (value === false || (typeof value === "string" && value !== "")) return undefined;
    return `The ts-inlinable option 'plan' must be a file path, such as "inlining.plan.json", or false.`;
  }
  if (key === "packages") {
    if (Array.isArray(value) && value.every((name) => typeof name === "string" && PACKAGE_NAME.test(name)))
      return undefined;
    return `The ts-inlinable option 'packages' must be a list of package names with no subpath, such as ["three", "@noble/hashes"].`;
  }
  if (!Object.hasOwn(CHOICES, key)) {
    return `Unknown ts-inlinable option '${key}'. Did you mean '${nearest(key, [...NAMES, "transformProgram"])}'?`;
  }
  const choices: unknown[] = CHOICES[key as keyof typeof CHOICES];
  if (choices.includes(value)) return undefined;
  const spelled = choices.map((choice) => JSON.stringify(choice));
  const written = isTooDeep(value) ? "so deeply nested a value" : (JSON.stringify(value) ?? String(value));
  return (
    `The ts-inlinable option '${key}' cannot be ${written}. ` +
    `Did you mean ${nearest(written, spelled)}? It takes ${spelled.join(", ")}.`
  );
}
