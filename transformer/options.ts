import { nearest } from "./nearest";

export interface Options {
  /** Swift's -Onone, -Osize and -O. Default: `"speed"`. */
  optimize?: "none" | "size" | "speed";
  /** Also consider unmarked functions of the project: by the cost model (`true`), or wherever it is safe (`"all"`). */
  auto?: boolean | "all";
  /** Where to write a JSON report of every call considered, relative to the tsconfig. */
  report?: string;
}

export type Settings = Options & Required<Pick<Options, "optimize" | "auto">>;

const CHOICES = { optimize: ["none", "size", "speed"], auto: [false, true, "all"] };
const NAMES = ["optimize", "auto", "report"];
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
  if (key !== "optimize" && key !== "auto") {
    return `Unknown ts-inlinable option '${key}'. Did you mean '${nearest(key, [...NAMES, "transformProgram"])}'?`;
  }
  const choices: unknown[] = CHOICES[key];
  if (choices.includes(value)) return undefined;
  const spelled = choices.map((choice) => JSON.stringify(choice));
  const written = JSON.stringify(value) ?? String(value);
  return (
    `The ts-inlinable option '${key}' cannot be ${written}. ` +
    `Did you mean ${nearest(written, spelled)}? It takes ${spelled.join(", ")}.`
  );
}
