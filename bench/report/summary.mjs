import fs from "node:fs";
import path from "node:path";
import lodash from "lodash";
import { benchFolder } from "../paths.mjs";
import { describeMachine } from "./machine.mjs";
import { median, middleHalf, speedsByRound } from "./statistics.mjs";

function geometricMean(values) {
  return Math.exp(lodash.meanBy(values, Math.log));
}

function compare(called, entry) {
  const speeds = speedsByRound(called, entry);
  const seconds = median(entry.rounds.map(median));
  return { speed: median(speeds), ...middleHalf(speeds), speeds, seconds };
}

function summariseHeat(heat) {
  const [called] = heat;
  const { name, group } = called.variant.row;
  const cells = heat.map((entry) => {
    const failure = entry.failure ?? called.failure;
    return [entry.variant.column, failure === undefined ? compare(called, entry) : { failure }];
  });
  return { name, group: group.title, size: called.size, checksum: called.checksum, cells: Object.fromEntries(cells) };
}

/** A column gets a mean only if it has every row: means over different rows could not be compared. */
function meanOf(title, rows) {
  const columns = Object.keys(rows[0].cells).filter((column) => rows.every((row) => row.cells[column]?.speed));
  const mean = (column) => {
    const over = (key) => geometricMean(rows.map((row) => row.cells[column][key]));
    return { speed: over("speed"), low: over("low"), high: over("high") };
  };
  return { title, cells: Object.fromEntries(columns.map((column) => [column, mean(column)])) };
}

function summariseEngine({ name, title, version }, heats) {
  const rows = heats.map(summariseHeat);
  const means = Object.entries(lodash.groupBy(rows, "group")).map(([group, members]) => meanOf(group, members));
  const contested = rows.filter((_, index) => heats[index][0].variant.row.group.hasPeers);
  if (lodash.uniqBy(contested, "group").length > 1) means.push(meanOf("all rows with peers", contested));
  return { name, title, version, rows, means };
}

function peerVersions() {
  const { dependencies } = JSON.parse(fs.readFileSync(path.join(benchFolder, "package.json"), "utf8"));
  return lodash.pick(dependencies, ["terser", "google-closure-compiler", "esbuild", "nextafter"]);
}

/** Everything that a run found, as it is written to results.json. */
export function summarise({ variants, heats, engines, rounds, mostRounds }) {
  const heatsOn = (engine) => heats.filter(([called]) => called.engine === engine);
  const bytesByColumn = (members) => Object.fromEntries(members.map(({ column, bytes }) => [column, bytes]));
  return {
    date: new Date().toISOString().slice(0, 10),
    machine: describeMachine(),
    rounds,
    mostRounds,
    peers: peerVersions(),
    columns: lodash.uniq(variants.map((variant) => variant.column)),
    engines: engines.map((engine) => summariseEngine(engine, heatsOn(engine))),
    bytes: lodash.mapValues(lodash.groupBy(variants, "row.name"), bytesByColumn),
    failures: heats
      .flat()
      .filter((entry) => entry.failure !== undefined)
      .map(({ variant, engine, failure }) => `${variant.row.name}, ${variant.column}, on ${engine.name}: ${failure}`),
  };
}
