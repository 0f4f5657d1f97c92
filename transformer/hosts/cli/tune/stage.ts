// Puts one build at a time where the command expects it: our own, or the one that the user's build command makes.
import path from "node:path";
import type { Plan, Trial } from "../../../plan-file";
import { UserError } from "../user-error";
import type { Build, Builds } from "./builds";
import type { Command } from "./command";
import { changedIn, type Files, type Output } from "./output";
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
  private readonly staged = new Map<Build, Staged>();

  constructor(
    private readonly builds: Builds,
    readonly output: Output,
    readonly builder: Builder | undefined,
  ) {}

  async prepare(build: Build): Promise<Staged> {
    const staged = this.staged.get(build) ?? (await this.make(build.plan, () => build));
    this.staged.set(build, staged);
    return staged;
  }

  /** With a check for each promise. */
  prepareVerifying(plan: Plan): Promise<Staged> {
    const checked = { ...plan, checks: "sampled" as const };
    return this.make(checked, () => this.builds.build(checked));
  }

  /** The build, but that each file in which it differs from `other` throws, even if the command compiles it again. */
  decoyOf({ plan, files }: Staged, other: Staged): Staged {
    const changed = changedIn(files, other.files);
    const decoys = changed.map((name): [string, string] => [name, DECOY]);
    return { plan: { ...plan, checks: "failing" }, files: this.output.withTexts(decoys, files) };
  }

  private async make(plan: Plan & Trial, ours: () => Build): Promise<Staged> {
    if (this.builder) return { plan, files: await this.runBuilder(this.builder, plan) };
    if (!this.builds.isEmitted) return { plan, files: this.output.withTexts([]) };
    const { outputs, errors } = ours();
    if (errors.length > 0) throw new TrialFailure("A build on trial has errors.");
    return { plan, files: this.output.withTexts(outputs) };
  }

  private async runBuilder({ command, folder }: Builder, plan: Plan & Trial): Promise<Files> {
    // Each build starts from the same files, so that none holds what an earlier trial left.
    this.output.install(this.output.withTexts([]));
    clearBundlerCaches();
    const { failure, appliedPlan } = await command.run(plan);
    if (failure) throw new TrialFailure(`The build command failed, with ${failure}`);
    if (!appliedPlan) throw new UserError(neverReached(this.builds.session.project.directory));
    const files = this.output.capture();
    if (files.size === 0)
      throw new UserError(
        `The build command wrote nothing to '${path.relative("", folder)}'. Name its output folder with --out.`,
      );
    return files;
  }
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
