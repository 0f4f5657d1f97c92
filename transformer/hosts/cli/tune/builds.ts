// Builds the project in memory under each plan on trial.
import fs from "node:fs";
import path from "node:path";
import type TS from "typescript";
import { cached } from "../../../memo";
import type { Options } from "../../../options";
import { EMPTY_PLAN, formatPlan, TRIAL_VARIABLE, type Plan, type Trial } from "../../../plan-file";
import { Session, type Resolution, type UsedOfPlan } from "../../../session";
import type { Compiler } from "../../compiler";
import { JAVASCRIPT_ONLY } from "../../emit-in-memory";
import { createPlainProgram, optionsFor } from "../../plugin-entry";
import { withTransformers } from "../../program";
import { requestFor } from "../../tsconfig";
import { errorsOf } from "../inspect";
import { realPathOf } from "../profile/addresses";

export interface Build {
  plan: Plan;
  /** The plan less each entry that turned out to change nothing. */
  lean: Plan;
  /** Each file's text, or what stands for it. */
  outputs: Map<string, string>;
  /** Of the JavaScript, in characters. */
  size: number;
  /** How many nodes each function has gained. */
  growth: Map<string, number>;
  /** The calls that were pasted where they are written, as a plan names them. */
  pasted: Set<string>;
  errors: TS.Diagnostic[];
}

export const SCRIPT = /\.([cm]?jsx?|(js)?bundle)$/;

type Written = [fileName: string, text: string][];

export class Builds {
  /** False when something else compiles the project. */
  readonly isEmitted: boolean;
  private readonly program: TS.Program;
  /** The options, but for the plan. */
  readonly settings: Options;
  private readonly unchanged = new Map<TS.SourceFile, Written>();
  private count = 0;
  private unplanned: Session | undefined;

  constructor(
    private readonly ts: Compiler,
    config: TS.ParsedCommandLine,
    given: Options,
    private readonly scratch: string,
  ) {
    const { options } = config;
    this.isEmitted = !options.noEmit && !options.emitDeclarationOnly;
    const changes = {
      noEmit: false,
      emitDeclarationOnly: false,
      noEmitOnError: false,
      noCheck: true,
      incremental: false,
    };
    const maps = { sourceMap: true, inlineSourceMap: false, sourceRoot: undefined, mapRoot: undefined };
    Object.assign(options, changes, maps, { tsBuildInfoFile: undefined, suppressOutputPathCheck: !this.isEmitted });
    this.program = createPlainProgram(ts, requestFor(ts, config));
    this.settings = { ...optionsFor(options, given), report: undefined };
  }

  /** For questions about the source. */
  get session(): Session {
    return (this.unplanned ??= this.sessionFor(EMPTY_PLAN));
  }

  /** From now on `session` reads these packages too: the files that the host loads, or with no host Node's. */
  listPackages(packages: string[], resolutions?: Resolution[]): void {
    this.unplanned = this.sessionFor({ ...EMPTY_PLAN, promises: { packages } });
    this.unplanned.project.models.resolveInHost =
      resolutions &&
      ((specifier, importer) => {
        const namesakes = resolutions.filter((each) => each.specifier === specifier);
        return namesakes.find((each) => realPathOf(each.importer) === realPathOf(importer))?.fileName;
      });
  }

  /** It takes the plan as any other host would. */
  private sessionFor(plan: Plan & Trial): Session {
    const planFile = path.join(this.scratch, `plan-${this.count++}.json`);
    fs.writeFileSync(planFile, formatPlan(plan));
    process.env[TRIAL_VARIABLE] = planFile;
    try {
      return new Session(this.program, { ...this.settings, plan: planFile }, this.ts);
    } finally {
      Reflect.deleteProperty(process.env, TRIAL_VARIABLE);
    }
  }

  build(plan: Plan & Trial): Build {
    const session = this.sessionFor(plan);
    const outputs = new Map(this.outputsOf(session));
    const size = sizeOfScripts([...outputs].flatMap(([name, text]) => (SCRIPT.test(name) ? text : [])));
    // A verifying build is only run.
    const used = plan.checks ? undefined : session.usedOfPlan();
    return {
      plan,
      lean: used ? leanPlan(plan, used) : plan,
      outputs,
      size,
      growth: new Map(used?.growth),
      pasted: new Set(used?.pasted),
      errors: errorsOf(session),
    };
  }

  /** A plan changes few of a project's files, and the others are emitted only once. */
  private outputsOf(session: Session): Written {
    const emit = (file: TS.SourceFile | undefined): Written => {
      const written: Written = [];
      const keep: TS.WriteFileCallback = (name, text) => void written.push([name, text]);
      this.program.emit(file, keep, undefined, JAVASCRIPT_ONLY, withTransformers(session, undefined));
      return written;
    };
    if (this.program.getCompilerOptions().outFile) return emit(undefined);
    return this.program
      .getSourceFiles()
      .filter((file) => !file.isDeclarationFile)
      .flatMap((file) => (session.changes(file) ? emit(file) : cached(this.unchanged, file, () => emit(file))));
  }
}

export function leanPlan(
  { jit, hot, calls, onlyListed, testsMethods, recursion, promises }: Plan,
  used: UsedOfPlan,
): Plan {
  const kept = (entries: string[] | undefined, useful: string[]): string[] | undefined => {
    const left = entries?.filter((entry) => useful.includes(entry));
    return left?.length ? left : undefined;
  };
  return {
    jit,
    hot: kept(hot, used.changed) ?? [],
    callees: used.callees.toSorted(),
    calls,
    onlyListed,
    testsMethods,
    recursion,
    promises: {
      trust: promises.trust,
      wholeProgram: promises.wholeProgram,
      frozen: kept(promises.frozen, used.classes)?.sort(),
      packages: kept(promises.packages, used.packages)?.sort(),
    },
  };
}

/** Comments and indentation would flatter a ratio of sizes. */
export function sizeOfScripts(texts: string[]): number {
  const bare = texts.map((text) => text.replace(/^[ \t]*(\/\/.*|\/\*[^]*?\*\/)/gm, "").replace(/\s+/g, ""));
  return bare.reduce((sum, { length }) => sum + length, 0);
}
