// One module's view of its program, as the optimiser asks for it.
import type { World } from "../inline/world";
import type { Module } from "../ir/variables";
import { ts } from "../typescript";
import { DeclaredTypes } from "./promises/declared-types";
import { purityOf } from "./promises/purity";
import { tableOf } from "./callees/tables";
import type { Reach } from "./link/reach";
import { namedFunctionAround } from "./plan/names";
import { isPlanned } from "./plan/planned";
import type { Project } from "./project";

export function worldOf(project: Project, module: Module, reach: Reach): World {
  const { resolver, settings } = project;
  const types = new DeclaredTypes(project, resolver.classes.frozen);
  const noted = <Answer>(answer: Answer): Answer => {
    if (answer) project.usersOfMembers.add(module.file);
    return answer;
  };
  return {
    settings,
    hasBigintLiterals: project.target >= ts.ScriptTarget.ES2020,
    promises: resolver.promises,
    calleeOf(node, isMarked) {
      const callee = resolver.calleeOf(node, isMarked);
      // A function of a module or a namespace is no member.
      return callee && node.kind === "Member" && (callee.receiver || !resolver.entityOf(node)) ? noted(callee) : callee;
    },
    accessorOf: (node, form, isMarked) => noted(resolver.memberCalleeOf(node, form, isMarked)),
    classOf: (node) => noted(resolver.classes.classOf(node)),
    promisedClassOf: (node) => noted(resolver.classes.promisedClassOf(node)),
    arrayKindOf: (node) => types.arrayKindOf(node.origin),
    constantOf: (node) => resolver.constantOf(node),
    tableOf: (node) => tableOf(node, resolver),
    evaluate: resolver.evaluate,
    isStable: (node) => resolver.isStable(node),
    isPlanned: (syntax) =>
      !!syntax &&
      !!settings.planned &&
      isPlanned(project, "hot", ts.isFunctionLike(syntax) ? syntax : namedFunctionAround(syntax)),
    purityOf: (callee) => purityOf(callee, project),
    obstacleIn: (copied, site, mustBeFree) => reach.obstacleIn(copied, site, mustBeFree),
    hasOwnCopy: (original) => project.links.planOf(module).hasOwnCopy(original),
  };
}
