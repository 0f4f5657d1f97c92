// `ts-inlinable bench`: is the user's own function faster with its calls inlined?
import fs from "node:fs";
import path from "node:path";
import { inspect, isDeepStrictEqual } from "node:util";
import type TS from "typescript";
import type { Session } from "../../../session";
import type { Compiler } from "../../compiler";
import { withSlashes } from "../../tsconfig";
import { compilerOf, findConfig, type ProjectFlags } from "../flags";
import { errorsOf, openSession, readProjects } from "../inspect";
import { counted, Reporter } from "../reporter";
import { UserError } from "../user-error";
import { measure, type Job, type Measurement } from "./measure";
import { withScratchFolder } from "./scratch-folder";
import { describeRounds, type Round } from "./verdict";
import { writeRunnable } from "./write-runnable";

export interface BenchFlags extends ProjectFlags {
  export?: string;
  args?: unknown[];
  rounds: number;
}

export async function bench(fileName: string, flags: BenchFlags): Promise<number> {
  const ts = compilerOf(flags);
  const { session, file } = open(ts, fileName, flags);
  const errors = errorsOf(session);
  if (errors.length > 0) {
    new Reporter(ts).reportAll(errors);
    return 1;
  }
  const name = chooseExport(session.project.checker, file, flags);
  const inlinedCount = session.calls().filter(({ outcome }) => outcome === "inlined").length;
  if (inlinedCount === 0)
    throw new UserError(`No call is inlined in '${fileName}' or its imports. Mark some, or try --auto.`);

  console.log(`${name}: ${counted(inlinedCount, "call")} inlined, ${flags.rounds} processes for each build`);
  const rounds = await withScratchFolder(path.dirname(file.fileName), (folder) => {
    const jobFor = (build: Job["build"], before: TS.TransformerFactory<TS.SourceFile>[]): Job => {
      const module = writeRunnable(ts, session, file, before, path.join(folder, build));
      return { build, module, name, args: flags.args ?? [] };
    };
    return runRounds(jobFor("called", []), jobFor("inlined", [session.before]), flags.rounds);
  });
  console.log(describeRounds(rounds));
  return 0;
}

function open(ts: Compiler, fileName: string, flags: BenchFlags): { session: Session; file: TS.SourceFile } {
  if (!ts.sys.fileExists(fileName)) throw new UserError(`Cannot find '${fileName}'.`);
  const entry = withSlashes(fs.realpathSync(fileName));
  const configPath = findConfig(ts, flags, path.dirname(entry));
  const configs = configPath ? readProjects(ts, configPath) : [];
  const config = configs.find(({ fileNames }) => fileNames.includes(entry)) ?? configs.at(0);
  const options = config?.options ?? { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.Preserve };
  const session = openSession(ts, { options, fileNames: [entry], errors: config?.errors ?? [] }, flags);
  const file = session.files.find((each) => each.fileName === entry);
  if (!file) throw new UserError(`'${fileName}' is not a TypeScript source file.`);
  return { session, file };
}

function chooseExport(checker: TS.TypeChecker, file: TS.SourceFile, flags: BenchFlags): string {
  const module = checker.getSymbolAtLocation(file);
  const signaturesOf = (symbol: TS.Symbol): readonly TS.Signature[] =>
    checker.getTypeOfSymbolAtLocation(symbol, file).getCallSignatures();
  const functions = (module ? checker.getExportsOfModule(module) : []).filter((each) => signaturesOf(each).length > 0);
  const shown = path.relative("", file.fileName);
  if (functions.length === 0) throw new UserError(`'${shown}' exports no function to run.`);

  const candidates = functions.filter(({ name }) => flags.export === undefined || name === flags.export);
  if (candidates.length !== 1)
    throw new UserError(
      `Choose a function of '${shown}' with --export: ${functions.map(({ name }) => name).join(", ")}.`,
    );
  const [chosen] = candidates;
  // Timing arithmetic on undefined would give a confident answer to the wrong question.
  const needed = Math.min(...signaturesOf(chosen).map((signature) => requiredCount(checker, signature)));
  if ((flags.args?.length ?? 0) < needed)
    throw new UserError(`'${chosen.name}' takes ${counted(needed, "argument")}. Give a JSON array with --args.`);
  return chosen.name;
}

function requiredCount(checker: TS.TypeChecker, { parameters }: TS.Signature): number {
  return parameters.filter(({ valueDeclaration }) => {
    const parameter = valueDeclaration as TS.ParameterDeclaration | undefined;
    return parameter && !parameter.dotDotDotToken && !checker.isOptionalParameter(parameter);
  }).length;
}

async function runRounds(calledJob: Job, inlinedJob: Job, count: number): Promise<Round[]> {
  const rounds: Round[] = [];
  for (let round = 0; round < count; round++) {
    // Taking turns to go first cancels a machine that is warming up or slowing down.
    const isReversed = round % 2 === 1;
    const first = await measure(isReversed ? inlinedJob : calledJob);
    const second = await measure(isReversed ? calledJob : inlinedJob);
    const [called, inlined] = isReversed ? [second, first] : [first, second];
    if (!isDeepStrictEqual(called.result, inlined.result)) throw await disagreement(calledJob, called, inlined);
    rounds.push({ called: called.nanoseconds, inlined: inlined.nanoseconds, hasResult: called.result !== undefined });
  }
  return rounds;
}

async function disagreement(calledJob: Job, called: Measurement, inlined: Measurement): Promise<UserError> {
  const again = await measure(calledJob);
  return new UserError(
    isDeepStrictEqual(called.result, again.result)
      ? `The results differ.\n  called:  ${inspect(called.result)}\n  inlined: ${inspect(inlined.result)}`
      : `'${calledJob.name}' gives another result on each run even without inlining, so the builds cannot be compared.`,
  );
}
