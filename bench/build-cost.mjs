// What the transformer adds to a build, in time and memory. See --help.
import path from "node:path";
import { ScratchProject } from "../examples/noble-hashes/scratch-project.mjs";
import { generate } from "./build-cost/generate.mjs";
import { parseCount, parseOptions, select } from "./command-line.mjs";
import { scratchFolder } from "./paths.mjs";
import { Progress } from "./progress.mjs";
import { describeMachine } from "./report/machine.mjs";
import { median, middleHalf } from "./report/statistics.mjs";
import { joinBlocks, table } from "./report/table.mjs";

/** @import { CompileOptions } from "../examples/noble-hashes/scratch-project.mjs" */
/** @import { Shape } from "./build-cost/generate.mjs" */
/** @typedef {{ name: string, projects: string[], target: number }} Case */
/** @typedef {{ seconds: number, mebibytes: number }} Cost */
/** @typedef {Record<string, Cost[]>} Builds The rounds of each build of one project. */

/** @type {Record<string, Shape & { title: string }>} */
const PROJECTS = {
  unmarked: { title: "100 files, no markers", files: 100, calls: 1000, marked: false },
  marked: { title: "100 files, 1,000 inlined calls", files: 100, calls: 1000, marked: true },
  manyFiles: { title: "1,000 files, 10,000 inlined calls", files: 1000, calls: 10_000, marked: true },
  long: { title: "2,000 inlined calls in one function", files: 1, calls: 2000, marked: true },
  longer: { title: "20,000 inlined calls in one function", files: 1, calls: 20_000, marked: true },
};

/** A case of one project is held against plain tsc; a case of two, the larger against the smaller. */
const CASES = [
  { name: "unmarked", projects: ["unmarked"], target: 1.05 },
  { name: "marked", projects: ["marked"], target: 1.25 },
  { name: "calls", projects: ["long", "longer"], target: 12 },
  { name: "files", projects: ["marked", "manyFiles"], target: 12 },
];

/**
 * tspc with no plugin separates the start-up cost of ts-patch from ours.
 * @type {Record<string, CompileOptions>}
 */
const BUILDS = { tsc: {}, command: { compiler: "command" }, tspc: { compiler: "tspc" }, plugin: { plugin: {} } };

const USAGE = `Usage: node bench/build-cost.mjs [options]

Builds generated projects with tsc, with ts-inlinable build, and with tspc with and without the plugin, and prints
the ratios.

  --cases LIST  Of ${CASES.map(({ name }) => name).join(", ")}.
  --rounds N    Builds of each kind, of which the median counts. Default: 5.`;

const RECORD_MEMORY = ["--import", new URL("build-cost/record-peak-memory.mjs", import.meta.url).href];

/**
 * Also untimed first builds, which fill the caches of ts-patch and the command, and show that the work is done.
 * @param {string} name
 */
async function createProject(name) {
  const shape = PROJECTS[name];
  const project = new ScratchProject(path.join(scratchFolder, "build-cost", name));
  generate(project, shape);
  const { inlined } = await project.compileInlined();
  const expected = shape.marked ? shape.calls : 0;
  if (inlined.length !== expected) throw new Error(`${shape.title}: ${inlined.length} calls inlined, not ${expected}.`);
  await project.compile("command", BUILDS.command);
  if (project.read("dist/command/module0.js") !== project.read("dist/inlined/module0.js"))
    throw new Error(`${shape.title}: the command and the plugin wrote different code.`);
  return project;
}

/**
 * @param {ScratchProject} project
 * @param {string} build
 */
async function timeBuild(project, build) {
  const start = performance.now();
  await project.compile(build, { ...BUILDS[build], nodeOptions: RECORD_MEMORY });
  return { seconds: (performance.now() - start) / 1000, mebibytes: Number(project.read("peak-memory.txt")) / 1024 };
}

/**
 * The time and memory of each build of each project, round by round. The builds alternate, so noise falls on all.
 * @param {string[]} names
 * @param {number} rounds
 */
async function measure(names, rounds) {
  const progress = new Progress("Building", names.length * (1 + rounds * Object.keys(BUILDS).length));
  /** @type {Record<string, Builds>} */
  const costs = {};
  for (const name of names) {
    progress.begin(PROJECTS[name].title);
    const project = await createProject(name);
    costs[name] = Object.fromEntries(Object.keys(BUILDS).map((build) => [build, []]));
    for (let round = 0; round < rounds; round++) {
      for (const build of Object.keys(BUILDS)) {
        progress.begin(`${PROJECTS[name].title}, ${build}`);
        costs[name][build].push(await timeBuild(project, build));
      }
    }
  }
  progress.clear();
  return costs;
}

/** @type {(rounds: Cost[], key: keyof Cost) => number} */
const typical = (rounds, key) => median(rounds.map((cost) => cost[key]));
/** @type {(target: number, ...ratios: number[]) => string} */
const verdict = (target, ...ratios) => (Math.max(...ratios) <= target ? "holds" : "missed");

/** @param {[string, Builds]} project */
function costRow([name, builds]) {
  const cells = Object.values(builds).map(
    (rounds) => `${typical(rounds, "seconds").toFixed(2)} s, ${typical(rounds, "mebibytes").toFixed(0)} MiB`,
  );
  return [PROJECTS[name].title, ...cells];
}

/**
 * @param {Case} each
 * @param {Record<string, Builds>} costs
 */
function overheadRow({ projects: [name], target }, costs) {
  const { tsc, command, tspc, plugin } = costs[name];
  // Builds of one round are compared: the best of each kind would depend on which one met a quiet spell.
  /** @type {(ours: Cost[], base: Cost[]) => string} */
  const judged = (ours, base) => {
    const ratios = ours.map(({ seconds }, round) => seconds / base[round].seconds);
    const ratio = median(ratios);
    const { low, high } = middleHalf(ratios);
    return `${ratio.toFixed(2)} (${low.toFixed(2)}-${high.toFixed(2)}, ${verdict(target, ratio)})`;
  };
  return [PROJECTS[name].title, judged(command, tsc), judged(plugin, tsc), judged(plugin, tspc), target];
}

/**
 * @param {Case} each
 * @param {Record<string, Builds>} costs
 */
function growthRow({ name, projects, target }, costs) {
  const [small, large] = projects.map((project) => costs[project]);
  /** @type {(build: string, key: keyof Cost) => number} */
  const growth = (build, key) => typical(large[build], key) / typical(small[build], key);
  // The compiler's fixed start-up time could hide quadratic work of ours, so our own share is shown too.
  /** @param {Builds} builds */
  const added = ({ plugin, tspc }) => typical(plugin, "seconds") - typical(tspc, "seconds");
  const addedGrowth = added(small) > 0 && added(large) > 0 ? (added(large) / added(small)).toFixed(1) : "within noise";
  const ours = ["command", "plugin"].map((build) => [growth(build, "seconds"), growth(build, "mebibytes")]);
  const cells = ours.map((pair) => `${pair.map((ratio) => ratio.toFixed(1)).join(", ")} (${verdict(target, ...pair)})`);
  return [`Ten times the ${name}`, growth("tsc", "seconds").toFixed(1), ...cells, addedGrowth, target];
}

const options = parseOptions(process.argv.slice(2), { values: ["cases", "rounds"], usage: USAGE });
const cases = select("cases", options.cases, CASES);
const rounds = parseCount("rounds", options.rounds) ?? 5;
const costs = await measure([...new Set(cases.flatMap(({ projects }) => projects))], rounds);

/**
 * @param {number} projectCount
 * @param {string[]} header
 * @param {(each: Case, costs: Record<string, Builds>) => (string | number)[]} toRow
 */
function tableOfCases(projectCount, header, toRow) {
  const rows = cases.filter(({ projects }) => projects.length === projectCount).map((each) => toRow(each, costs));
  return rows.length > 0 ? [table([...header, "Target"], rows)] : [];
}

console.log(
  await joinBlocks([
    `${describeMachine()}; Node ${process.versions.node}; median of ${rounds} rounds, with their middle half in brackets.`,
    table(["Time and peak memory", "tsc", "command", "tspc", "plugin"], Object.entries(costs).map(costRow)),
    ...tableOfCases(1, ["Time", "command / tsc", "plugin / tsc", "plugin / tspc"], overheadRow),
    ...tableOfCases(
      2,
      ["Growth", "tsc's time", "command: time, memory", "plugin: time, memory", "time added to tspc"],
      growthRow,
    ),
  ]),
);
