// The ways to compile a group.
import path from "node:path";
import lodash from "lodash";
import { repository } from "../../examples/noble-hashes/scratch-project.mjs";
import { digestFiles } from "./cache.mjs";
import { ensureTuned, keptPlan } from "./tune/plans.mjs";

/** @import { Build } from "../types/harness.js" */

const transformerDigest = lodash.once(() => digestFiles([path.join(repository, "dist")]));

/** @type {Build} */
export const PLAIN = {
  fingerprint: async () => "",
  compile: ({ project }) => project.compile("plain"),
};

/** @type {Build} */
export const INLINED = {
  fingerprint: async () => transformerDigest(),
  compile: ({ project, group }) =>
    project.compile("inlined", { compiler: "command", plugin: { ...group.plugin, report: "report.json" } }),
};

/** @type {Build} */
export const TRUSTED = {
  fingerprint: INLINED.fingerprint,
  compile: ({ project, group }) =>
    project.compile("trusted", {
      compiler: "command",
      plugin: { ...group.plugin, trust: "types", report: "report.trusted.json" },
    }),
};

/**
 * With no option but the plan that `ts-inlinable tune` made.
 * @param {boolean} hasJit
 * @returns {Build}
 */
export function tunedBuild(hasJit) {
  return {
    async fingerprint(workspace) {
      await ensureTuned(workspace, hasJit, () => workspace.output(PLAIN));
      return transformerDigest() + (keptPlan(workspace, hasJit) ?? "");
    },
    compile(workspace) {
      const { project } = workspace;
      const name = hasJit ? "tuned" : "tuned-jitless";
      const text = keptPlan(workspace, hasJit);
      const plan = text !== undefined && `${name}.plan.json`;
      if (plan) project.write(plan, text);
      return project.compile(name, { compiler: "command", plugin: { plan } });
    },
  };
}
