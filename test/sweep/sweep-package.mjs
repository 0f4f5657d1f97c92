import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import path from "node:path";
import { compileInlined, compilePlain } from "./compile.mjs";
import { writeDriver } from "./drivers.mjs";
import { PACKAGES } from "./packages.mjs";
import { INSTALLED, SCRATCH, SWEEP } from "./paths.mjs";

const EXERCISE_TIME_LIMIT = 300_000;
const MOST_DIFFERENCES_SHOWN = 5;

/** Copies the sources out of node_modules, where they would count as another package's, or else writes a driver. */
async function createProject(name, build) {
  const { type, compilerOptions, groups, source = path.join(INSTALLED, name, "src") } = PACKAGES[name];
  const project = path.join(SCRATCH, "sweep", build, name);
  rmSync(project, { recursive: true, force: true });
  mkdirSync(path.join(project, "src"), { recursive: true });
  if (!groups) cpSync(source, path.join(project, "src"), { recursive: true });
  symlinkSync(INSTALLED, path.join(project, "node_modules"), "junction");
  const config = {
    compilerOptions: {
      target: "ES2022",
      module: type === "module" ? "NodeNext" : "CommonJS",
      rootDir: "src",
      rewriteRelativeImportExtensions: true,
      types: [],
      ...compilerOptions,
    },
    include: ["src"],
    exclude: ["**/tests", "**/benchmarks"],
  };
  writeFileSync(path.join(project, "package.json"), JSON.stringify({ name: groups ? "driver" : name, type }));
  writeFileSync(path.join(project, "tsconfig.json"), JSON.stringify(config, null, 2));
  if (groups) await writeDriver(project, name, PACKAGES[name]);
  return project;
}

function runExercise(name, build) {
  const command = [path.join(SWEEP, "observe.mjs"), PACKAGES[name].exercise, build];
  const options = { encoding: "utf8", maxBuffer: 2 ** 28, timeout: EXERCISE_TIME_LIMIT };
  const { status, signal, stdout, stderr } = spawnSync(process.execPath, command, options);
  writeFileSync(`${build}.log`, stdout);
  const lines = stdout.split("\n").filter(Boolean);
  if (status === 0) return { lines };
  const place = lines.length > 0 ? `after "${labelOf(lines.at(-1))}"` : "before its first observation";
  return { lines, crash: `The ${path.basename(build)} build ended with ${signal ?? status} ${place}:\n${stderr}` };
}

function labelOf(line) {
  return line.replace(/^(gave|threw) /, "").split(": ")[0];
}

function describeDifference(plain = "(nothing)", inlined = "(nothing)") {
  let column = 0;
  while (column < plain.length && plain[column] === inlined[column]) column++;
  const excerpt = (line) => line.slice(Math.max(0, column - 60), column + 100);
  return `${labelOf(plain)}\n  plain:   ${excerpt(plain)}\n  inlined: ${excerpt(inlined)}`;
}

function differences(plain, inlined, isCaught) {
  const indices = Array.from({ length: Math.max(plain.length, inlined.length) }, (_, index) => index);
  const differing = indices.filter((index) => plain[index] !== inlined[index] && !isCaught(inlined[index]));
  if (differing.length === 0) return [];
  const shown = differing
    .slice(0, MOST_DIFFERENCES_SHOWN)
    .map((index) => describeDifference(plain[index], inlined[index]));
  return [`${differing.length} observations differ.`, ...shown];
}

function isOfIntruder(line = "") {
  return labelOf(line).startsWith("intruder");
}

function unnoticedIntruders(plain, inlined) {
  const isNoticed = (line) => /broken promise at .* wholeProgram says/.test(line);
  return plain.flatMap((line, index) =>
    isOfIntruder(line) && !isNoticed(inlined[index]) ? `Not caught: ${labelOf(line)}.` : [],
  );
}

export async function sweepPackage(name, build, options) {
  const project = await createProject(name, build);
  const [configFile, plainBuild, inlinedBuild] = ["tsconfig.json", "plain", "inlined"].map((each) =>
    path.join(project, each),
  );
  compilePlain(configFile, plainBuild);
  const { groups, least = 0, packages = groups && [name] } = PACKAGES[name];
  const { tally, problems } = compileInlined(configFile, inlinedBuild, { ...options, packages });
  if (options.optimize === "speed" && tally.inlined < least) problems.push(`Fewer than ${least} calls were inlined.`);
  const plain = runExercise(name, plainBuild);
  const inlined = runExercise(name, inlinedBuild);
  const breaches = (options.verify && options.trust && PACKAGES[name].breaches) || [];
  const isCaught = (text = "", places = breaches) => places.some((place) => text.includes(`promise at ${place}:`));
  const endsAtBreach = isCaught(inlined.crash);
  const lines = endsAtBreach ? plain.lines.slice(0, inlined.lines.length) : plain.lines;
  const crash = plain.crash ?? (endsAtBreach ? undefined : inlined.crash);
  const isExcused = (text) => isCaught(text) || (!!options.wholeProgram && isOfIntruder(text));
  problems.push(...(crash ? [crash] : differences(lines, inlined.lines, isExcused)));
  if (options.wholeProgram && options.verify) problems.push(...unnoticedIntruders(lines, inlined.lines));
  const missed = breaches.filter((place) => ![...inlined.lines, inlined.crash].some((text) => isCaught(text, [place])));
  problems.push(...missed.map((place) => `The breach at ${place} was not caught.`));
  const errors = lines.filter((line) => line.startsWith("threw")).length;
  return { folder: project, tally, problems, checked: `${lines.length} observations, ${errors} of them errors` };
}
