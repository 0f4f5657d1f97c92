// `inlining.plan.json`: what `tune` found worth optimising. Every later release must read version 1.
import fs from "node:fs";
import path from "node:path";
import { parseJson } from "./json";
import { PACKAGE_NAME, type Planned, type Settings } from "./options";

export const PLAN_FILE = "inlining.plan.json";
/** `tune` sets this for the commands that it runs, so that whatever builds the project gets the plan on trial. */
export const TRIAL_VARIABLE = "TS_INLINABLE_TRIAL_PLAN";
const VERSION = 1;
export const DEEPEST_RECURSION = 3;

export interface Promises {
  trust?: "types";
  wholeProgram?: true;
  frozen?: string[];
  packages?: string[];
}

export interface Plan {
  /** Without a JIT, larger bodies are worth pasting. */
  jit: boolean;
  /** The functions to optimise, each as `src/world.ts#World.step`. */
  hot: string[];
  /** The functions that those copy out of other files. Their modules expose what the bodies need. */
  callees: string[];
  /** The calls that are worth pasting, each as `src/world.ts#World.step -> add`. Without it, the cost model picks them. */
  calls?: string[];
  /** A method that is found with no types is pasted only if one of those lists has it. */
  onlyListed?: true;
  /** A listed method that is only likely is pasted behind a test, though there is no JIT. */
  testsMethods?: true;
  /** How many levels of itself a function that calls itself is given. One by default. */
  recursion?: number;
  promises: Promises;
}

export const EMPTY_PLAN: Plan = { jit: true, hot: [], callees: [], promises: {} };

/** What only a plan on trial may say. */
export interface Trial {
  /** The folder of the tsconfig that it is for. Other projects of the same build keep their own plans. */
  project?: string;
  /** Turns `verify` on. */
  checks?: Planned["checks"];
  /** The build writes what it made of the plan on the receipt. */
  itemises?: boolean;
}

export function formatPlan(plan: Plan & Trial): string {
  return `${JSON.stringify({ version: VERSION, ...plan }, null, 2)}\n`;
}

/** A build makes this file when it applies a plan on trial, which is how `tune` knows that it was reached. */
export function receiptOf(trialFile: string): string {
  return `${trialFile}.applied`;
}

export interface PlanFile {
  fileName: string;
  text: string;
  plan: Plan;
  trial?: Trial;
  /** What was left out, each with the text to point at. */
  faults: { message: string; at?: string }[];
}

/** Undefined if there is none. Whatever a damaged one still says in good form applies. */
export function readPlan(setting: Settings["plan"], directory: string): PlanFile | undefined {
  if (setting === false) return undefined;
  const trialFile = process.env[TRIAL_VARIABLE];
  const onTrial = trialFile ? readPlanFile(trialFile, true) : undefined;
  const project = onTrial?.trial?.project;
  if (onTrial && (project === undefined || isSameFolder(project, directory))) return onTrial;
  return readPlanFile(path.resolve(directory, setting ?? PLAN_FILE), false);
}

function isSameFolder(first: string, second: string): boolean {
  return [first, second].every(fs.existsSync) && fs.realpathSync.native(first) === fs.realpathSync.native(second);
}

function readPlanFile(fileName: string, isOnTrial: boolean): PlanFile | undefined {
  if (!fs.statSync(fileName, { throwIfNoEntry: false })?.isFile()) return undefined;
  const text = fs.readFileSync(fileName, "utf8").replace(/^\uFEFF/, "");
  const file: PlanFile = { fileName, text, plan: EMPTY_PLAN, faults: [] };
  const ignored = (why: string): PlanFile => ({ ...file, faults: [{ message: `The plan is ignored: ${why}.` }] });
  let given: unknown;
  try {
    given = parseJson(text);
  } catch (error) {
    const why = (error as Error).message.replace(/\s+/g, " ");
    // With no text to parse again, the remark points at the start of the file.
    return { ...ignored(error instanceof RangeError ? why : `it is not JSON (${why})`), text: "" };
  }
  if (!isRecord(given) || typeof given.version !== "number") return ignored("it has no version");
  if (given.version !== VERSION) return ignored(`it has version ${given.version}, and this release reads ${VERSION}`);

  const skip = (what: unknown, why: string): void => {
    const at = JSON.stringify(what);
    file.faults.push({ message: `The plan's ${at.slice(0, 80)} is ignored: ${why}.`, at });
  };
  const listIn = (owner: Record<string, unknown>, key: string, form: RegExp): string[] => {
    const list = owner[key] ?? [];
    if (!Array.isArray(list)) skip(key, "it is not a list");
    const isSound = (entry: unknown): boolean => typeof entry === "string" && form.test(entry);
    for (const entry of Array.isArray(list) ? list : [])
      if (!isSound(entry)) skip(entry, `it does not belong in '${key}'`);
    return Array.isArray(list) ? list.filter(isSound) : [];
  };
  const promises = isRecord(given.promises) ? given.promises : {};
  if (given.promises !== undefined && promises !== given.promises) skip("promises", "it is not an object");
  if (promises.trust !== undefined && promises.trust !== "types") skip("trust", `it can only be "types"`);
  if (promises.wholeProgram !== undefined && promises.wholeProgram !== true)
    skip("wholeProgram", "it can only be true");
  for (const key of [...Object.keys(given), ...Object.keys(promises)])
    if (!KEYS.includes(key) && !(isOnTrial && TRIAL_KEYS.includes(key))) skip(key, "there is no such key");
  const { recursion } = given;
  const isDepth = Number.isInteger(recursion) && Number(recursion) >= 1 && Number(recursion) <= DEEPEST_RECURSION;
  if (recursion !== undefined && !isDepth) skip("recursion", `it is not a whole number from 1 to ${DEEPEST_RECURSION}`);
  const calls = listIn(given, "calls", CALL);
  const plan: Plan = {
    jit: given.jit !== false,
    hot: listIn(given, "hot", ENTRY),
    callees: listIn(given, "callees", ENTRY),
    calls: Array.isArray(given.calls) ? calls : undefined,
    onlyListed: given.onlyListed === true || undefined,
    testsMethods: given.testsMethods === true || undefined,
    recursion: isDepth ? Number(recursion) : undefined,
    promises: {
      trust: promises.trust === "types" ? "types" : undefined,
      wholeProgram: promises.wholeProgram === true || undefined,
      frozen: listIn(promises, "frozen", /^.+#[^#]+$/),
      packages: listIn(promises, "packages", PACKAGE_NAME),
    },
  };
  const project = typeof given.project === "string" ? given.project : undefined;
  const checks = given.checks === "sampled" || given.checks === "failing" ? given.checks : undefined;
  return { ...file, plan, trial: isOnTrial ? { project, checks, itemises: given.itemises === true } : undefined };
}

const ENTRY = /^.+#.+$/;
const CALL = /^.+#.+ -> .+$/;
const KEYS = [
  "version",
  "jit",
  "hot",
  "callees",
  "calls",
  "onlyListed",
  "testsMethods",
  "recursion",
  "promises",
  "trust",
  "wholeProgram",
  "frozen",
  "packages",
];
const TRIAL_KEYS = ["project", "checks", "itemises"];

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** The options with the plan's promises added. An option that is given wins. */
export function withPlan(settings: Settings, file: PlanFile | undefined, publishes: boolean): Settings {
  if (!file || settings.optimize !== "speed") return settings;
  const { project, checks } = file.trial ?? {};
  if (project) fs.appendFileSync(receiptOf(file.fileName), "");
  const { jit, hot, callees, calls, onlyListed, testsMethods, recursion, promises } = file.plan;
  const added = (key: "frozen" | "packages"): string[] =>
    key === "packages" && publishes ? [] : (promises[key] ?? []).filter((entry) => !settings[key]?.includes(entry));
  const joined = (key: "frozen" | "packages"): string[] | undefined =>
    added(key).length > 0 ? [...(settings[key] ?? []), ...added(key)] : settings[key];
  return {
    ...settings,
    auto: settings.auto || hot.length > 0,
    trust: settings.trust ?? promises.trust,
    wholeProgram: settings.wholeProgram ?? (publishes ? undefined : promises.wholeProgram),
    verify: !!checks || settings.verify,
    frozen: joined("frozen"),
    packages: joined("packages"),
    planned: {
      jit,
      hot,
      callees,
      calls,
      onlyListed,
      testsMethods,
      recursion,
      frozen: added("frozen"),
      packages: added("packages"),
      isAlone: !settings.auto,
      checks,
    },
  };
}
