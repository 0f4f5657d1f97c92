// Under the command a package is loaded when the program runs, and may no longer be the one whose code was copied.
import path from "node:path";
import { createHash } from "node:crypto";
import fs from "node:fs";
import { call, evaluate, literal, member, reference, returning } from "../ir/build";
import type * as IR from "../ir/nodes";
import { globalVariable, type Module } from "../ir/variables";
import type { Loaded } from "../program/model/loader";
import type { Project } from "../program/project";
import type { Helpers } from "./helpers";
import { describePromise } from "./wording";

/** One statement for each file of a package that `module` holds code of. */
export function checkReleases(
  sources: Set<Loaded>,
  module: Module,
  project: Project,
  helpers: Helpers,
): IR.Statement[] {
  const { installed } = project;
  const entries = project.models.resolveInHost ? [] : [...(installed.analysis?.model.loader.entries ?? [])];
  return [...sources].flatMap((loaded) => {
    const candidates = entries.filter(([, entry]) => entry.packageName === loaded.packageName);
    const [specifier, entry] = candidates.find(([node]) => node.getSourceFile() === module.file) ?? candidates[0] ?? [];
    if (!specifier) return [];
    const resolver: IR.Expression = project.emitsEsm(module.file)
      ? { kind: "Meta", word: "import.meta" }
      : reference(globalVariable("require"));
    const resolve = returning("arrow", [], call(member(resolver, "resolve"), [literal(specifier.text)], true));
    const place = specifier.getSourceFile() === module.file ? specifier : module.file.statements[0];
    const claim = `the installed '${loaded.packageName}' is the unchanged ${installed.releaseOf(loaded)} that this was built with`;
    const hash = createHash("sha256").update(fs.readFileSync(loaded.fileName)).digest("hex");
    const relative = path.relative(path.dirname(entry.fileName), loaded.fileName).replaceAll("\\", "/");
    const promise = describePromise(project, place, "packages", claim);
    return [evaluate(helpers.call("verifyRelease", resolve, relative, hash, promise))];
  });
}
