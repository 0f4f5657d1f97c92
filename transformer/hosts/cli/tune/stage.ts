// Puts one build at a time where the command expects it: our own, or the one that the user's build command makes.
import path from "node:path";
import { cached } from "../../../memo";
import type { Plan, Trial } from "../../../plan-file";
import type { Receipt, Resolution } from "../../../session";
import { UserError } from "../user-error";
import { leanPlan, SCRIPT, sizeOfScripts, type Build, type Builds } from "./builds";
import type { Command } from "./command";
import { changedIn, identityOf, type Files, type Output } from "./output";
import { clearBundlerCaches } from "./places";

/** A build that is ready to be run. */
export interface Staged {
  plan: Plan & Trial;
  files: Files;
}

/** A build, or a run of it, that went wrong. Another plan may do better. */
export class TrialFailure extends UserError {}

export interface Builder {
  command: Command;
  folder: string;
}

const DECOY = `throw new Error("'ts-inlinable tune' is checking that the command runs this file.");\n`;

export class Stage {
  /** Where the build command has led the imports of listed packages. */
  readonly resolutions: Resolution[] = [];
  private readonly staged = new Map<Build, Staged>();
  /** What the build command wrote with no plan, until a plan has changed that. */
  private unchanged: Files | undefined;

  constructor(
    private readonly builds: Builds,
    readonly output: Output,
    readonly builder: Builder | undefined,
  ) {}

  /** With a build command, all that is known of a build comes from that command: its size is that of what is shipped. */
  async build(plan: Plan): Promise<Build> {
    const { builder, output } = this;
    if (!builder) return this.builds.build(plan);
    const { files, receipt } = await this.runBuilder(builder, { ...plan, itemises: true });
    this.resolutions.unshift(...receipt.resolutions);
    // The code may be inside a page, or be bytecode.
    const hasScripts = [...files.keys()].some((name) => SCRIPT.test(name));
    const build: Build = {
      plan,
      lean: leanPlan(plan, receipt.used),
      outputs: new Map([...files].map(([name, entry]) => [name, identityOf(entry)])),
      size: sizeOfScripts(output.textsOf(files, (name) => (hasScripts ? SCRIPT.test(name) : !name.endsWith(".map")))),
      growth: new Map(receipt.used.growth),
      pasted: new Set(receipt.used.pasted),
      errors: [],
    };
    if (this.staged.size === 0) this.unchanged = files;
    else if (this.unchanged && build.lean.hot.length > 0) {
      if (changedIn(files, this.unchanged).length === 0) throw new UserError(neverChanged(builder.folder));
      this.unchanged = undefined;
    }
    this.staged.set(build, { plan, files });
    return build;
  }

  prepare(build: Build): Staged {
    return cached(this.staged, build, () => this.stageOurs(build.plan, () => build));
  }

  /** With a check for each promise. */
  async prepareVerifying(plan: Plan): Promise<Staged> {
    const checked = { ...plan, checks: "sampled" as const };
    if (this.builder) return { plan: checked, files: (await this.runBuilder(this.builder, checked)).files };
    return this.stageOurs(checked, () => this.builds.build(checked));
  }

  /** Puts the build in the output folder, or with none what was there at first. */
  show(build?: Build): void {
    this.output.install(build ? this.prepare(build).files : this.output.withTexts([]));
  }

  /** The build, but that each file in which it differs from `other` throws, even if the command compiles it again. */
  decoyOf({ plan, files }: Staged, other: Staged): Staged {
    const changed = changedIn(files, other.files);
    const decoys = changed.map((name): [string, string] => [name, DECOY]);
    return { plan: { ...plan, checks: "failing" }, files: this.output.withTexts(decoys, files) };
  }

  private stageOurs(plan: Plan & Trial, ours: () => Build): Staged {
    if (!this.builds.isEmitted) return { plan, files: this.output.withTexts([]) };
    const { outputs, errors } = ours();
    if (errors.length > 0) throw new TrialFailure("A build on trial has errors.");
    return { plan, files: this.output.withTexts(outputs) };
  }

  private async runBuilder(
    { command, folder }: Builder,
    plan: Plan & Trial,
  ): Promise<{ files: Files; receipt: Receipt }> {
    // Each build starts from the same files, so that none holds what an earlier trial left.
    this.show();
    clearBundlerCaches();
    const { failure, receipt } = await command.run(plan);
    if (failure) throw new TrialFailure(`The build command failed, with ${failure}`);
    if (!receipt) throw new UserError(neverReached(this.builds.session.project.directory));
    const files = this.output.capture();
    if (files.size === 0)
      throw new UserError(
        `The build command wrote nothing to '${path.relative("", folder)}'. Name its output folder with --out.`,
      );
    return { files, receipt };
  }
}

function neverChanged(folder: string): string {
  return `The build command wrote the same to '${path.relative("", folder)}' with a plan as with none. Check that --out names its output folder, that it bundles the hot code, and that it uses no cache.`;
}

function neverReached(directory: string): string {
  return [
    "The build command never gave this project to ts-inlinable, so no plan would change what it builds. Check that:",
    "  - its config has our plugin, without 'plan: false' and with 'optimize' at \"speed\";",
    `  - it builds from the tsconfig in '${path.relative("", directory) || "."}', or name its own with --project;`,
    "  - it passes the environment on, which a container, a daemon or a task runner may not;",
    "  - it does not take its result from a cache.",
  ].join("\n");
}
