import ts from "typescript";
import { createCompilation, emitAsLibraryAndClient, emitInlined, emitPlain } from "./build.mjs";
import { execute } from "./execute.mjs";
import { hasMisreadName } from "./misread-names.mjs";
import { formatFiles } from "./program-file.mjs";
import { firstDifference } from "./trace.mjs";

const MODES = ["speed", "size", "none"];
const BAD_OPTION = 9900001;
const INTERNAL_FAULT = 9900099;
const BAD_LOWERING = "TypeScript's lowering to an older target or to CommonJS changes the plain build";
const MISREAD_NAME = "TypeScript gives a name another meaning than the language does";
const PLAIN_CRASH = "TypeScript crashes on the plain build";
// In milliseconds. The inlined build gets far longer, so that a busy machine cannot fail it.
const PLAIN_TIMEOUT = 150;
const INLINED_TIMEOUT = 2000;
const ENGINE_HAS_USING = "DisposableStack" in globalThis;

/**
 * Builds and runs a program plain and inlined.
 *
 * @returns {Promise<{
 *   calls: object[],
 *   plain?: import("./trace.mjs").Trace,
 *   skipped?: string,
 *   failure?: { kind: string, optimize: string, detail: string, output?: Record<string, string> },
 * }>}
 */
export async function compareBuilds(program, attach) {
  const { options } = program;
  const calls = [];
  const compilation = createCompilation(program);
  const [syntaxError] = compilation.getSyntacticDiagnostics();
  // It takes some `a ? (b) : c` for the start of an arrow function.
  if (syntaxError) return { calls, skipped: "TypeScript cannot parse it" };
  const plainOutput = emitPlain(compilation);
  if (!plainOutput) return { calls, skipped: PLAIN_CRASH };
  const plain = await execute(plainOutput, options, { timeout: PLAIN_TIMEOUT });
  if (plain.loadError) {
    // Lowering can break a program, and so can a const enum: `-Level.Low` becomes `--1`.
    return { calls, skipped: "TypeScript emits invalid JavaScript for the plain build" };
  }
  if (plain.cutShort) return { calls, skipped: plain.cutShort };

  const alreadyRun = new Set([formatFiles(plainOutput)]);
  for (const { optimize, verify } of variantsOf(options)) {
    let built;
    const fail = (kind, detail) => {
      const failure = { kind: verify ? `${kind} with verify` : kind, optimize, detail, output: built?.output };
      return { calls, plain, failure };
    };
    try {
      const inMode = { ...options, optimize, verify };
      if (options.publishes) built = emitAsLibraryAndClient({ ...program, options: inMode }, attach);
      built ??= emitInlined(compilation, attach, inMode);
    } catch (error) {
      if (options.publishes && crashesWhenBuiltApart(program)) return { calls, skipped: PLAIN_CRASH };
      return fail("crash", error?.stack ?? String(error));
    }
    calls.push(...built.calls);
    const fault = built.diagnostics.find(({ code }) => code === INTERNAL_FAULT);
    if (fault) return fail("internal fault", messageOf(fault));
    const ignored = built.diagnostics.find(({ code }) => code === BAD_OPTION);
    if (ignored) return fail("option not taken", messageOf(ignored));

    const text = formatFiles(built.output);
    if (alreadyRun.has(text)) continue;
    alreadyRun.add(text);
    const inlined = await execute(built.output, options, { timeout: INLINED_TIMEOUT });
    if (inlined.loadError && hasMisreadName(createCompilation(program))) return { calls, skipped: MISREAD_NAME };
    if (inlined.loadError) return fail("invalid output", inlined.loadError);
    const line = firstDifference(plain, inlined);
    if (line === Infinity) continue;
    const doubt = await doubtAboutPlainBuild(program, plainOutput, plain, line);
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
function variantsOf({ optimize, verify }) {
  const modes = optimize ? [optimize] : MODES;
  return (verify ? [false, true] : [false]).flatMap((verify) => modes.map((optimize) => ({ optimize, verify })));
}

/** The checker can fail on a library's declarations where it did not on its source. */
function crashesWhenBuiltApart(program) {
  try {
    emitAsLibraryAndClient(program, () => ({ calls: () => [] }));
    return false;
  } catch {
    return true;
  }
}

/** Why the plain build's trace cannot be held against the inliner as far as `line`, if so. */
async function doubtAboutPlainBuild(program, output, plain, line) {
  const { options } = program;
  const deeper = await execute(output, options, { timeout: INLINED_TIMEOUT, spentFrames: 2000 });
  if (firstDifference(plain, deeper) <= line) return "out of stack";
  const native = await runUnlowered(program);
  if (native && firstDifference(plain, native) <= line) return BAD_LOWERING;
  return hasMisreadName(createCompilation(program)) ? MISREAD_NAME : undefined;
}

/** TypeScript's lowering is not exact: for one, it can move a default into the body, where other names are in scope. */
async function runUnlowered({ options, files }) {
  const needsLowering = !ENGINE_HAS_USING && Object.values(files).some((text) => /\busing /.test(text));
  const target = needsLowering ? "ES2022" : "ESNext";
  if (options.target === target && options.module === "ESNext") return undefined;
  const native = { ...options, target, module: "ESNext", showsNames: options.target !== "ES5" };
  const output = emitPlain(createCompilation({ files, options: native }));
  return output && execute(output, native, { timeout: INLINED_TIMEOUT });
}

function messageOf(diagnostic) {
  return ts.flattenDiagnosticMessageText(diagnostic.messageText, "\n");
}
