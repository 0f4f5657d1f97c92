import path from "node:path";
import { scratchFolder } from "../paths.mjs";

/** @import { ScratchProject } from "../../examples/noble-hashes/scratch-project.mjs" */
/** @import { Build, Group, Tuning, Workload } from "../types/harness.js" */

/**
 * @param {Map<Build, Promise<string>>} known
 * @param {Build} build
 * @param {() => Promise<string>} make
 */
function remember(known, build, make) {
  const value = known.get(build) ?? make();
  known.set(build, value);
  return value;
}

/** A group's project and builds, each made at most once, and only if a variant needs it. */
export class Workspace {
  /** @type {ScratchProject | undefined} */
  #project;
  /** @type {Map<Build, Promise<string>>} */
  #fingerprints = new Map();
  /** @type {Map<Build, Promise<string>>} */
  #outputs = new Map();

  /**
   * @param {Group} group
   * @param {Workload[]} workloads
   * @param {Tuning} tuning
   */
  constructor(group, workloads, tuning) {
    this.group = group;
    this.workloads = workloads;
    this.tuning = tuning;
  }

  get project() {
    this.#project ??= this.group.createProject(path.join(scratchFolder, "projects", this.group.name), this.workloads);
    return this.#project;
  }

  /** @param {Build} build */
  fingerprint(build) {
    return remember(this.#fingerprints, build, () => build.fingerprint(this));
  }

  /** @param {Build} build */
  output(build) {
    return remember(this.#outputs, build, () => build.compile(this));
  }
}
