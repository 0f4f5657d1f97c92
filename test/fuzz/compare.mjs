import ts from "typescript";
import { createCompilation, emitAsLibraryAndClient, emitInlined, emitPlain } from "./build.mjs";
import { emitBundled } from "./bundle.mjs";
import { execute } from "./execute.mjs";
import { hasMisreadName } from "./misread-names.mjs";
import { installedFiles, withLibraryInstalled } from "./packages.mjs";
import { formatFiles } from "./program-file.mjs";
import { firstDifference } from "./trace.mjs";

/** The programs themselves throw only other kinds of error. */
const BROKEN_PROMISE = " Error";
const MODES = ["speed", "size", "none"];
const BAD_OPTION = 9900001;
const INTERNAL_FAULT = 9900099;
const BAD_LOWERING = "TypeScript's lowering to an older target or to CommonJS changes the plain build";
const MISREAD_NAME = "TypeScript gives a name another meaning than the language does";
const PLAIN_CRASH = "TypeScript crashes on the plain build";
// In milliseconds. The inlined build gets far longer, so that a busy machine cannot fail it.
const PLAIN_TIMEOUT = 150;
const INLINED_TIMEOUT = 2000;
/** What the engine cannot run. Node 24 has `using`, but may abort on one that awaits in the head of a loop. */
const UNRUNNABLE = "DisposableStack" in globalThis ? /\bfor \(await using / : /\busing /;

/** The program as it is and, if it asks for that, with its library as an installed package. */
export function* formsOf(program) {
  yield { ...program, options: { ...program.options, installs: undefined } };
  const compile = (library) => emitPlain(createCompilation(library));
  const installed = program.options.installs && withLibraryInstalled(program, compile);
  if (installed) yield installed;
}

/**
 * Builds and runs each form of a program plain and inlined.
 *
 * @returns {Promise<{
 *   calls: object[],
 *   plain?: import("./trace.mjs").Trace,
 *   skipped?: string,
 *   failure?: { kind: string, optimize: string, detail: string, output?: Record<string, string> },
 * }>}
 */
export async function compareBuilds(program, attach) {
  const calls = [];
  let result;
  for (const form of formsOf(program)) {
    result = await compareForm(form, attach, calls);
    if (result.failure || result.skipped) break;
  }
  return result;
}

async function compareForm(program, attach, calls) {
  const { options } = program;
  const installed = installedFiles(program.files);
  const run = (output, settings, how = options) => execute({ ...installed, ...output }, how, settings);
  const compilation = createCompilation(program);
  const [syntaxError] = compilation.getSyntacticDiagnostics();
  // It takes some `a ? (b) : c` for the start of an arrow function.
  if (syntaxError) return { calls, skipped: "TypeScript cannot parse it" };
  const plainOutput = emitPlain(compilation);
  if (!plainOutput) return { calls, skipped: PLAIN_CRASH };
  const plain = await run(plainOutput, { timeout: PLAIN_TIMEOUT });
  if (plain.loadError) {
    // Lowering can break a program, and so can a const enum: `-Level.Low` becomes `--1`.
    return { calls, skipped: "TypeScript emits invalid JavaScript for the plain build" };
  }
  if (plain.cutShort) return { calls, skipped: plain.cutShort };

  const alreadyRun = new Set([formatFiles(plainOutput)]);
  for (const { optimize, verify } of variantsOf(options)) {
    let built;
    const fail = (kind, detail) => {
      const fullKind = `${kind}${verify ? " with verify" : ""}${options.packages ? " with a package" : ""}`;
      const failure = { kind: fullKind, optimize, detail, output: built && { ...installed, ...built.output } };
      return { calls, plain, failure };
    };
    try {
      const inMode = { ...options, optimize, verify };
      if (options.publishes) built = emitAsLibraryAndClient({ ...program, options: inMode }, attach);
      if (options.bundles && options.packages) built = emitBundled({ ...program, options: inMode });
      built ??= emitInlined(compilation, attach, inMode);
    } catch (error) {
      if (crashesByItself(program)) return { calls, skipped: PLAIN_CRASH };
      return fail("crash", error?.stack ?? String(error));
    }
    calls.push(...built.calls);
    const fault = built.diagnostics.find(({ code }) => code === INTERNAL_FAULT);
    if (fault && crashesByItself(program)) return { calls, skipped: PLAIN_CRASH };
    if (fault) return fail("internal fault", messageOf(fault));
    const ignored = built.diagnostics.find(({ code }) => code === BAD_OPTION);
    if (ignored) return fail("option not taken", messageOf(ignored));

    const text = formatFiles(built.output);
    if (alreadyRun.has(text)) continue;
    alreadyRun.add(text);
    const inlined = await run(built.output, { timeout: INLINED_TIMEOUT });
    if (inlined.loadError && hasMisreadName(createCompilation(program))) return { calls, skipped: MISREAD_NAME };
    if (inlined.loadError) return fail("invalid output", inlined.loadError);
    const line = firstDifference(plain, inlined);
    if (line === Infinity || (options.breaksPromise && inlined.lines[line]?.endsWith(BROKEN_PROMISE))) continue;
    const doubt = await doubtAboutPlainBuild(program, run, plainOutput, plain, line);
    if (doubt) return { calls, skipped: doubt };
    const show = (trace) => trace.lines[line] ?? "(no more lines)";
    return fail(
      "different trace",
      `Line ${line + 1} of the trace:\n  plain:   ${show(plain)}\n  inlined: ${show(inlined)}`,
    );
  }
  return { calls, plain };
}

/** A verifying build leans on fewer promises, so it cannot stand for the other. */
function variantsOf({ optimize, verify, breaksPromise }) {
  const modes = optimize ? [optimize] : MODES;
  return (breaksPromise ? [true] : verify ? [false, true] : [false]).flatMap((verify) =>
    modes.map((optimize) => ({ optimize, verify })),
  );
}

/** The checker can fail in a check that the plain build was spared, or on a library's declarations but not its source. */
function crashesByItself({ options, files }) {
  const program = { options: { ...options, isThorough: true }, files };
  try {
    if (options.publishes) emitAsLibraryAndClient(program, () => ({ calls: () => [] }));
    return !emitPlain(createCompilation(program));
  } catch {
    return true;
  }
}

/** Why the plain build's trace cannot be held against the inliner as far as `line`, if so. */
async function doubtAboutPlainBuild(program, run, output, plain, line) {
  const deeper = await run(output, { timeout: INLINED_TIMEOUT, spentFrames: 2000 });
  if (firstDifference(plain, deeper) <= line) return "out of stack";
  const native = await runUnlowered(program, run);
  if (native && firstDifference(plain, native) <= line) return BAD_LOWERING;
  return hasMisreadName(createCompilation(program)) ? MISREAD_NAME : undefined;
}

/** TypeScript's lowering is not exact: for one, it can move a default into the body, where other names are in scope. */
async function runUnlowered({ options, files }, run) {
  const needsLowering = Object.values(files).some((text) => UNRUNNABLE.test(text));
  const target = needsLowering ? "ES2022" : "ESNext";
  if (options.target === target && options.module === "ESNext") return undefined;
  const native = { ...options, target, module: "ESNext", showsNames: options.target !== "ES5" };
  const output = emitPlain(createCompilation({ files, options: native }));
  return output && run(needsLowering ? withHelpersFirst(output) : output, { timeout: INLINED_TIMEOUT }, native);
}

/** The helpers of `using` are variables, which a function that runs early in an import cycle finds undefined. */
function withHelpersFirst(output) {
  const names = "{ __addDisposableResource, __disposeResources }";
  const files = { "using-helpers.ts": "{ using held = null; }" };
  const helpers = emitPlain(createCompilation({ files, options: { target: "ES2022", module: "ESNext" } }));
  const importing = Object.entries(output).map(([name, text]) => [
    name,
    `import ${names} from "./using-helpers.js";\n${text.replace(/^var __(addDisposableResource|disposeResources) =/gm, "void")}`,
  ]);
  return { ...Object.fromEntries(importing), "using-helpers.js": `${helpers["using-helpers.js"]}export ${names};` };
}

function messageOf(diagnostic) {
  return ts.flattenDiagnosticMessageText(diagnostic.messageText, "\n");
}
