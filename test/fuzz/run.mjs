import { randomInt } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { parseArgs } from "node:util";
import { runCampaign } from "./campaign.mjs";
import { FAMILIES, familyOfSeed } from "./families.mjs";
import { formatFailure } from "./failure-report.mjs";
import { FEATURES } from "./generate/dice.mjs";
import { formatProgram, parseProgram } from "./program-file.mjs";

// It shares no factor with the lengths of the rotations, so every family and mode has its share.
const CHECKED_ONE_IN = 5;

const USAGE = `Usage: npm run fuzz -- [options]

Builds generated programs with and without the transformer, and compares what they do.

  --seed N            The first program's seed; the next has N + 1. Default: random.
  --runs N            How many programs to check. Default: 1000.
  --family NAME       Generate only one family of programs. Default: they take turns.
                        combinators  pipes, matchers, currying and interpreters, as source and as a package
                        constructors  rest parameters, slight bases and replaced objects, under a plan
                        fields     declared fields that are assigned late, and code that looks early
                        functions  calls in every position, among all kinds of syntax
                        idioms     entries, Array.from, patterns and includes, on hostile data
                        loads      loops over fields and elements with aliases, under trust or @frozen
                        methods    untyped methods under wholeProgram or a plan, and all that may replace them
                        objects    classes, records, aliases and escapes, with no promise
                        optionals  records behind &&, ||, ?? and ?., inside others, that escape now and then
                        promises   the same, well typed, under @frozen, frozen, trust and verify
                        patches    classes, objects and tables that are patched, as source and as a package
                        reads      untyped fields under wholeProgram, and all that may hide behind a read
                        sequences  generators, their consumers and chains of array methods
                        unions     methods called on an instance of one of several classes
                        unrolling  @unroll, tables, small arrays and @specialize
  --without A,B       Leave out some of these features, so that one fault does not hide the next:
                        ${FEATURES.join(", ").replace(/(.{60,}?) /g, `$1\n${" ".repeat(24)}`)}
  --jobs N            How many processes to use. Default: 1.
  --optimize MODE     Build only under none, size or speed, or "rotate" for one mode a program. Default: all three.
                      Under "rotate", the transformer checks its IR after each pass for one program in ${CHECKED_ONE_IN}.
  --max-failures N    Go on until this many programs have failed. Default: 1.
  --no-shrink         Report failing programs as generated.
  --replay FILE       Check a saved program instead.
  --print             Print the program of --seed and stop.
  --transformer FILE  The module that exports attach(). Default: dist/index.js.`;

const ROOT = path.join(import.meta.dirname, "../..");
const FAILURES = path.join(ROOT, ".scratch/fuzz");
// "speed" runs the most passes, so it gets the most programs.
const ROTATION = ["speed", "size", "speed", "none"];
const PROGRESS_INTERVAL = 30_000;

function exitWithUsage(problem) {
  console.error(`${problem}\n\n${USAGE}`);
  process.exit(2);
}

function readFlags() {
  const options = {
    seed: { type: "string", default: String(randomInt(1e9)) },
    runs: { type: "string", default: "1000" },
    jobs: { type: "string", default: "1" },
    "max-failures": { type: "string", default: "1" },
    family: { type: "string" },
    without: { type: "string" },
    optimize: { type: "string" },
    "no-shrink": { type: "boolean" },
    replay: { type: "string" },
    print: { type: "boolean" },
    transformer: { type: "string", default: path.join(ROOT, "dist/index.js") },
    help: { type: "boolean" },
  };
  try {
    return parseArgs({ options }).values;
  } catch (error) {
    exitWithUsage(error.message);
  }
}

function integerFlag(name, least) {
  const value = Number(flags[name]);
  if (!Number.isInteger(value) || value < least) exitWithUsage(`--${name} must be a whole number, at least ${least}.`);
  return value;
}

function existingFile(name) {
  if (!existsSync(flags[name])) exitWithUsage(`--${name}: ${flags[name]} does not exist.`);
  return path.resolve(flags[name]);
}

function modeInRotation(seed) {
  const mode = ROTATION[seed % ROTATION.length];
  const family = flags.family ?? familyOfSeed(seed);
  // Calls melt only for speed.
  if (family === "combinators") return "speed";
  // These programs mark nothing to be inlined, so "none" would leave them as they are.
  return mode === "none" && family === "patches" ? "speed" : mode;
}

function modeChooser() {
  const { optimize } = flags;
  if (optimize === "rotate") return modeInRotation;
  if (optimize !== undefined && !ROTATION.includes(optimize)) exitWithUsage(`--optimize: unknown mode "${optimize}".`);
  return () => optimize;
}

function chosenFamily() {
  const { family } = flags;
  if (family !== undefined && !Object.hasOwn(FAMILIES, family)) exitWithUsage(`--family: unknown family "${family}".`);
  return family;
}

function featuresLeftOut() {
  const features = flags.without?.split(",") ?? [];
  const unknown = features.find((feature) => !FEATURES.includes(feature));
  if (unknown !== undefined) exitWithUsage(`--without: unknown feature "${unknown}".`);
  return features;
}

function reportFailure(result) {
  const name = flags.replay ? `${path.parse(flags.replay).name}-replayed` : `${flags.family ?? "seed"}-${result.seed}`;
  console.log(`\n=== ${name}: ${formatFailure(result)}`);
  if (!result.program) return;
  const file = path.join(FAILURES, `${name}.ts`);
  mkdirSync(FAILURES, { recursive: true });
  writeFileSync(file, formatProgram(result.program));
  console.log(`Saved as ${path.relative(".", file)}\n`);
}

async function fuzz(seed) {
  const startedAt = Date.now();
  let reportedAt = startedAt;
  const runs = flags.replay ? 1 : integerFlag("runs", 1);
  const { checked, threw, skipped, failures, tally } = await runCampaign({
    seed,
    runs,
    family: chosenFamily(),
    without: featuresLeftOut(),
    modeOf: modeChooser(),
    checksIr: (seed) => flags.optimize !== "rotate" || !!flags.replay || seed % CHECKED_ONE_IN === 0,
    saved: flags.replay && parseProgram(readFileSync(existingFile("replay"), "utf8")),
    jobs: integerFlag("jobs", 1),
    maxFailures: integerFlag("max-failures", 1),
    shrink: !flags["no-shrink"],
    transformer: existingFile("transformer"),
    onResult(result, summary) {
      if (result.failure) reportFailure(result);
      if (Date.now() - reportedAt < PROGRESS_INTERVAL) return;
      reportedAt = Date.now();
      console.log(`${summary.checked} of ${runs} programs from seed ${seed}, ${summary.failures.length} failed`);
    },
  });
  const seconds = (Date.now() - startedAt) / 1000;
  const source = flags.replay ?? `Seeds ${seed} to ${seed + checked - 1}`;
  console.log(`${source}: ${checked} checked in ${seconds.toFixed(1)} s (${(checked / seconds).toFixed(1)} a second)`);
  console.log(`${threw} had an error escape to the top level, in both builds`);
  for (const [reason, count] of skipped) console.log(`${count} not compared: ${reason}`);
  console.log(tally.format());
  const { own, packaged } = tally.inlinedOf("size");
  if (flags.family === "patches")
    console.log(`Members open to a patch: ${own} calls inlined as source, ${packaged} from packages`);
  const failedSeeds =
    failures.length > 0 && !flags.replay ? `: seeds ${failures.map((each) => each.seed).join(", ")}` : "";
  console.log(`${failures.length} failed${failedSeeds}`);
  if (failures.length > 0) process.exitCode = 1;
}

const flags = readFlags();
if (flags.help) {
  console.log(USAGE);
} else if (flags.print) {
  const { programOfSeed } = await import("./arbitrary.mjs");
  console.log(formatProgram(programOfSeed(integerFlag("seed", 0), chosenFamily(), featuresLeftOut())));
} else {
  await fuzz(integerFlag("seed", 0));
}
