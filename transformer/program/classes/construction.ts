// Makes constructors and their calls cheaper, once the rest of a file is optimised.
import type { World } from "../../inline/world";
import type * as IR from "../../ir/nodes";
import { walk } from "../../ir/traverse";
import type { Module } from "../../ir/variables";
import { nameRestParameter } from "../../optimise/rest-parameters";
import { wantsFirstValues } from "../../options";
import type { Problem } from "../../reasons";
import { rewriteStatements } from "../../simplify/pass";
import { ts } from "../../typescript";
import { isAutomatic } from "../plan/planned";
import type { Project } from "../project";
import { giveFirstValues } from "./first-values";
import { keepName } from "./keep-name";
import { pasteBases } from "./paste-bases";
import { replacePlaceholders } from "./placeholders";
import { ClassSite } from "./site";
import { sinkSpareObjects } from "./spare-objects";

export interface Construction {
  hasChanged: boolean;
  remarks: Problem[];
}

/** For a draft. A helper that defines a field may be pasted, and its call could then not be found. */
export function prepareConstruction(root: IR.Block, module: Module, project: Project, world: World): void {
  if (!wantsFirstValues(world.settings) || !/\(this, ?["']/.test(module.file.text)) return;
  walk(root, (node, parent) => {
    if (isOwnClass(node)) replacePlaceholders(new ClassSite(node, parent, module, project, world));
    return node.kind !== "Function";
  });
}

function isOwnClass(node: IR.Node): node is IR.Verbatim {
  return node.kind === "Verbatim" && node.form === "class" && !!node.twin;
}

export function optimiseConstruction(
  root: IR.Block,
  module: Module,
  project: Project,
  world: World,
  isQuiet: (node: IR.New) => boolean,
): Construction {
  const outcome: Construction = { hasChanged: false, remarks: [] };
  const { auto, optimize } = world.settings;
  if (!auto || optimize !== "speed" || !/class|\.\.\./.test(module.file.text)) return outcome;
  const isChosen = (code: IR.FunctionNode): boolean =>
    !!code.twin && !!code.origin && (world.isChosen?.(code) ?? isAutomatic(project, code.origin));
  // An older target, or Babel's loose mode, counts a parameter with a default in the function's `length`.
  const keepsLength = module.target >= ts.ScriptTarget.ES2018 && project.followsTsconfig;

  const optimiseClass = (site: ClassSite): boolean[] => [
    wantsFirstValues(world.settings) && giveFirstValues(site, outcome.remarks),
    wantsFirstValues(world.settings) && replacePlaceholders(site),
    !!site.code && isChosen(site.code) && sinkSpareObjects(site, isQuiet),
    // A bundler cannot drop the class after that, so it takes a profile to show that the class is used.
    !!site.code && world.isPlanned(site.code.origin) && pasteBases(site),
  ];
  const aliases = new Map<IR.Node | undefined, IR.Statement>();
  walk(root, (node, parent) => {
    if (node.kind === "Function" && node.rule) return false;
    if (node.kind === "Function" && keepsLength && node.parameters.at(-1)?.kind === "Rest" && isChosen(node))
      outcome.hasChanged = nameRestParameter(node, world) || outcome.hasChanged;
    if (!isOwnClass(node)) return;
    const site = new ClassSite(node, parent, module, project, world);
    if (optimiseClass(site).includes(true)) outcome.hasChanged = true;
    const alias = project.renamesClasses && keepName(site);
    if (alias) aliases.set(parent, alias);
  });
  if (aliases.size > 0)
    rewriteStatements(root, (statement) => {
      const alias = aliases.get(statement);
      return alias && [statement, alias];
    });
  return outcome;
}
