// What the transformer adds to a build, in CPU time, memory and output. See --help.
import fs from "node:fs";
import path from "node:path";
import * as esbuild from "esbuild";
import { ScratchProject } from "../examples/noble-hashes/scratch-project.mjs";
import { CASES } from "./build-cost/cases.mjs";
import { parseCount, parseOptions, select } from "./command-line.mjs";
import { scratchFolder } from "./paths.mjs";
import { Progress } from "./progress.mjs";
import { describeMachine } from "./report/machine.mjs";
import { median, middleHalf } from "./report/statistics.mjs";
import { joinBlocks, table } from "./report/table.mjs";

/** @import { CompileOptions } from "../examples/noble-hashes/scratch-project.mjs" */
/** @import { Case, Subject } from "./build-cost/cases.mjs" */
/** @typedef {{ seconds: number, mebibytes: number, kibibytes: number }} Cost CPU time, peak memory and output. */
/** @typedef {Record<string, Cost[]>} Builds The rounds of each build of one subject. */

const USAGE = `Usage: node bench/build-cost.mjs [options]

Builds planck's source and generated projects with tsc and with ts-inlinable build, type checking included, and prints
the ratios. A time is the CPU time of the whole process.

  --cases LIST  Of ${CASES.map(({ name }) => name).join(", ")}.
  --rounds N    Builds of each kind, of which the median counts. Default: 5.
  --tspc        Also build with tspc, with and without the plugin.`;

/** How much the CPU times of two builds of one project may differ by chance. */
const NOISE = 0.1;
const MELTED = 9900106;
const RECORD_USAGE = ["--import", new URL("build-cost/record-usage.mjs", import.meta.url).href];

const options = parseOptions(process.argv.slice(2), { values: ["cases", "rounds"], switches: ["tspc"], usage: USAGE });
const cases = select("cases", options.cases, CASES);
const rounds = parseCount("rounds", options.rounds) ?? 5;
/** tspc with no plugin separates the start-up cost of ts-patch from ours. */
const builds = ["tsc", "command", ...(options.tspc ? ["tspc", "plugin"] : [])];
const comparisons = [
  ["command", "tsc"],
  ["plugin", "tsc"],
  ["plugin", "tspc"],
].filter(([ours]) => builds.includes(ours));

/** @type {(subject: Subject) => Record<string, CompileOptions>} */
const waysToBuild = ({ options: plugin }) => ({
  tsc: {},
  command: { compiler: "command", plugin },
  tspc: { compiler: "tspc" },
  plugin: { plugin },
});

/** @param {string} folder */
function outputIn(folder) {
  const files = fs.readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((file) => file.endsWith(".js"));
  return files
    .sort()
    .map((file) => fs.readFileSync(path.join(folder, file), "utf8"))
    .join("");
}

/**
 * Also untimed first builds, which fill the caches of ts-patch and the command, and show that the work is done.
 * @param {Subject} subject
 */
async function createProject(subject) {
  const { title, calls } = subject;
  const folder = path.join(scratchFolder, "build-cost", title.replace(/\W+/g, "-"));
  const project = new ScratchProject(folder, subject.compilerOptions);
  subject.fill(project);
  const plugin = { ...subject.options, report: "report.json" };
  const output = await project.compile("command", { compiler: "command", plugin });
  /** @type {{ calls: { outcome: string, callee: string, code: number }[] }} */
  const report = JSON.parse(project.read("report.json"));
  const inlined = report.calls.filter(({ outcome }) => outcome === "inlined").length;
  if (calls === undefined ? inlined === 0 : inlined !== calls) throw new Error(`${title}: ${inlined} calls inlined.`);
  if (options.tspc && outputIn(await project.compile("plugin", waysToBuild(subject).plugin)) !== outputIn(output))
    throw new Error(`${title}: the command and the plugin wrote different code.`);
  const melted = report.calls.filter(({ callee, code }) => code === MELTED && callee === subject.melts?.callee).length;
  return { project, inlined, melted };
}

/** @type {(project: ScratchProject, subject: Subject, build: string) => Promise<Cost>} */
async function costOfBuild(project, subject, build) {
  const output = await project.compile(build, { ...waysToBuild(subject)[build], nodeOptions: RECORD_USAGE });
  /** @type {NodeJS.ResourceUsage} */
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(project.read("usage.json"));
  return {
    seconds: (userCPUTime + systemCPUTime) / 1e6,
    mebibytes: maxRSS / 1024,
    kibibytes: outputIn(output).length / 1024,
  };
}

/**
 * The cost of each build of each subject, round by round. The builds alternate, so noise falls on all.
 * @param {Subject[]} subjects
 */
async function measure(subjects) {
  const progress = new Progress("Building", subjects.length * (1 + rounds * builds.length));
  /** @type {Record<string, { project: ScratchProject, inlined: number, melted: number, costs: Builds }>} */
  const results = {};
  for (const subject of subjects) {
    progress.begin(subject.title);
    const { project, inlined, melted } = await createProject(subject);
    /** @type {Builds} */
    const costs = Object.fromEntries(builds.map((build) => [build, []]));
    for (let round = 0; round < rounds; round++) {
      for (const build of builds) {
        progress.begin(`${subject.title}, ${build}`);
        costs[build].push(await costOfBuild(project, subject, build));
      }
    }
    results[subject.title] = { project, inlined, melted, costs };
  }
  progress.clear();
  return results;
}

const results = await measure([...new Set(cases.flatMap(({ subjects }) => subjects))]);

/** @type {(costs: Cost[], key: keyof Cost) => number} */
const typical = (costs, key) => median(costs.map((cost) => cost[key]));
/** @type {(target: number, ...ratios: number[]) => string} */
const verdict = (target, ...ratios) => (Math.max(...ratios) <= target ? "holds" : "missed");

/** @param {string} title */
function costRow(title) {
  const { inlined, costs } = results[title];
  const cells = Object.values(costs).map(
    (each) => `${typical(each, "seconds").toFixed(2)} s, ${typical(each, "mebibytes").toFixed(0)} MiB`,
  );
  const output = typical(costs.command, "kibibytes") / typical(costs.tsc, "kibibytes");
  return [title, ...cells, inlined, output.toFixed(2)];
}

/** @param {Case} each */
function overheadRow({ subjects: [{ title }], target }) {
  const { costs } = results[title];
  // Builds of one round are compared: the best of each kind would depend on which one met a quiet spell.
  const cells = comparisons.map(([ours, base]) => {
    const ratios = costs[ours].map(({ seconds }, round) => seconds / costs[base][round].seconds);
    const ratio = median(ratios);
    const { low, high } = middleHalf(ratios);
    return `${ratio.toFixed(2)} (${low.toFixed(2)}-${high.toFixed(2)}, ${verdict(target, ratio)})`;
  });
  return [title, ...cells, target];
}

/** @param {Case} each */
function growthRow({ name, subjects, target }) {
  const [small, large] = subjects.map(({ title }) => results[title].costs);
  /** @type {(build: string, key: keyof Cost) => number} */
  const growth = (build, key) => typical(large[build], key) / typical(small[build], key);
  // The compiler's fixed start-up time could hide quadratic work of ours, so our own share is shown too.
  /** @param {Builds} costs */
  const added = ({ command, tsc }) => typical(command, "seconds") - typical(tsc, "seconds");
  // A share of tsc's time that noise could hide counts as that large, or its ratio would be noise too.
  const addedGrowth = added(large) / Math.max(added(small), NOISE * typical(small.tsc, "seconds"));
  const ours = [growth("command", "seconds"), growth("command", "mebibytes"), growth("command", "kibibytes")];
  const cells = [growth("tsc", "seconds"), ...ours, addedGrowth].map((ratio) => ratio.toFixed(1));
  return [name, ...cells, `${target} (${verdict(target, ...ours, addedGrowth)})`];
}

/** @param {string} entry */
async function minifiedSizeOf(entry) {
  const settings = { entryPoints: [entry], bundle: true, minify: true };
  const { outputFiles } = await esbuild.build({ ...settings, format: "esm", write: false });
  return outputFiles[0].text.length;
}

/** @param {Subject} subject */
async function meltRows({ title, melts }) {
  if (!melts) return [];
  const { project, melted } = results[title];
  const plain = await minifiedSizeOf(project.path("dist/tsc/main.js"));
  const ours = await minifiedSizeOf(project.path("dist/command/main.js"));
  const size = `${(ours / plain).toFixed(2)} (${verdict(melts.size, ours / plain)})`;
  return [[title, `${melted} of ${melts.count}`, plain, ours, size, melts.size]];
}

const melting = (await Promise.all(cases.flatMap(({ subjects }) => subjects.map(meltRows)))).flat();

/**
 * @param {number} subjectCount
 * @param {string[]} header
 * @param {(each: Case) => (string | number)[]} toRow
 */
function tableOfCases(subjectCount, header, toRow) {
  const rows = cases.filter(({ subjects }) => subjects.length === subjectCount).map(toRow);
  return rows.length > 0 ? [table([...header, "Target"], rows)] : [];
}

console.log(
  await joinBlocks([
    `${describeMachine()}; Node ${process.versions.node}; median of ${rounds} rounds, with their middle half in brackets.`,
    table(
      ["CPU time and peak memory", ...builds, "Calls inlined", "Output / tsc's"],
      Object.keys(results).map(costRow),
    ),
    ...tableOfCases(1, ["CPU time", ...comparisons.map((pair) => pair.join(" / "))], overheadRow),
    ...(melting.length > 0
      ? [table(["Minified bundle", "Melted", "tsc's bytes", "Ours", "Ratio", "Target"], melting)]
      : []),
    ...tableOfCases(
      2,
      ["Growth at ten times the size", "tsc's time", "Time", "Memory", "Output", "Time added to tsc"],
      growthRow,
    ),
  ]),
);
