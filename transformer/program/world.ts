// One module's view of its program, as the optimiser asks for it.
import type { World } from "../inline/world";
import type { Module } from "../ir/variables";
import { ts } from "../typescript";
import { DeclaredTypes } from "./callees/promises";
import { purityOf } from "./callees/purity";
import { tableOf } from "./callees/tables";
import type { Reach } from "./link/reach";
import type { Project } from "./project";

export function worldOf(project: Project, module: Module, reach: Reach): World {
  const { resolver, settings } = project;
  const types = new DeclaredTypes(project, resolver.classes.frozen);
  return {
    settings,
    hasBigintLiterals: project.target >= ts.ScriptTarget.ES2020,
    promises: resolver.promises,
    calleeOf: (node, isMarked) => resolver.calleeOf(node, isMarked),
    accessorOf: (node, form, isMarked) => resolver.memberCalleeOf(node, form, isMarked),
    classOf: (node) => resolver.classes.classOf(node),
    promisedClassOf: (node) => resolver.classes.promisedClassOf(node),
    arrayKindOf: (node) => types.arrayKindOf(node.origin),
    constantOf: (node) => resolver.constantOf(node),
    tableOf: (node) => tableOf(node, resolver),
    evaluate: resolver.evaluate,
    isStable: (node) => resolver.isStable(node),
    purityOf: (callee) => purityOf(callee, project),
    obstacleIn: (copied, site, mustBeFree) => reach.obstacleIn(copied, site, mustBeFree),
    hasOwnCopy: (original) => project.links.planOf(module).hasOwnCopy(original),
  };
}
