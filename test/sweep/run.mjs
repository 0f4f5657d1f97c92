import { existsSync } from "node:fs";
import path from "node:path";
import { parseArgs } from "node:util";
import { PINNED_VERSIONS, installIfNeeded } from "./install.mjs";
import { PACKAGES } from "./packages.mjs";
import { TRANSFORMER } from "./paths.mjs";
import { selfBuild } from "./self-build.mjs";
import { sweepPackage } from "./sweep-package.mjs";

const SELF = "self";
const SUBJECTS = [...Object.keys(PACKAGES), SELF];
const PROMISES = {
  none: {},
  trust: { trust: "types" },
  verify: { trust: "types", verify: true },
  whole: { wholeProgram: true },
  "whole-verify": { wholeProgram: true, verify: true },
};
const USAGE = `Usage: npm run sweep -- [--optimize none|size|speed] [--promises ${Object.keys(PROMISES).join("|")}] [SUBJECT...]

Builds real code with auto: "all", and checks that it behaves as its plain build does.
Subjects: ${SUBJECTS.join(", ")}. Default: all of them.
"${SELF}" builds the transformer with itself, and runs the test suite against the result.
Promises: none; trust: "types"; that with verify; wholeProgram; or that with verify.
Default: each in turn for a package, and none for "${SELF}".`;

function readCommandLine() {
  const options = {
    optimize: { type: "string", default: "speed" },
    promises: { type: "string" },
    help: { type: "boolean" },
  };
  try {
    const { values, positionals } = parseArgs({ options, allowPositionals: true });
    const unknown = positionals.find((name) => !SUBJECTS.includes(name));
    if (unknown) throw new Error(`Unknown subject "${unknown}".`);
    if (!["none", "size", "speed"].includes(values.optimize)) throw new Error(`Unknown mode "${values.optimize}".`);
    if (values.promises !== undefined && !Object.hasOwn(PROMISES, values.promises))
      throw new Error(`Unknown promises "${values.promises}".`);
    if (!values.help && !existsSync(TRANSFORMER))
      throw new Error("There is no dist/index.js. Run npm run build first.");
    return { ...values, subjects: positionals.length > 0 ? positionals : SUBJECTS };
  } catch (error) {
    console.error(`${error.message}\n\n${USAGE}`);
    process.exit(2);
  }
}

/** Sweeps one subject and gives its row of the final table. A crash fails the subject, and the rest still run. */
async function sweep(subject, build, optimize) {
  console.log(`\n=== ${subject} ${PINNED_VERSIONS[subject] ?? ""}, promises: ${build}`);
  const options = { optimize, ...PROMISES[build] };
  try {
    const { folder, tally, problems, checked } =
      subject === SELF ? selfBuild(options) : await sweepPackage(subject, build, options);
    console.log([tally.format(), `Checked ${checked}, in ${path.relative(".", folder)}`, ...problems].join("\n"));
    return { inlined: tally.inlined, kept: tally.total - tally.inlined, passed: problems.length === 0 };
  } catch (error) {
    console.error(error);
    return { passed: false };
  }
}

const { subjects, optimize, promises, help } = readCommandLine();
if (help) {
  console.log(USAGE);
} else {
  if (subjects.some((subject) => subject !== SELF)) installIfNeeded();
  const rows = [];
  for (const subject of subjects) {
    const { builds: suited = Object.keys(PROMISES) } = PACKAGES[subject] ?? {};
    const builds = promises ? suited.filter((build) => build === promises) : subject === SELF ? ["none"] : suited;
    for (const build of builds) rows.push({ subject, promises: build, ...(await sweep(subject, build, optimize)) });
  }
  console.table(rows);
  if (!rows.every(({ passed }) => passed)) process.exitCode = 1;
}
