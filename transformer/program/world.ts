// One module's view of its program, as the optimiser asks for it.
import type TS from "typescript";
import type { Callee } from "../inline/callee";
import type { World } from "../inline/world";
import { evaluate } from "../ir/build";
import { ancestryOf } from "../ir/classes";
import type * as IR from "../ir/nodes";
import type { Module, Variable } from "../ir/variables";
import { presenceOfReactCompiler } from "../later-tools/react-compiler";
import { usesCommonJs } from "../lift/common-js";
import { ts } from "../typescript";
import { behindLocalAliases } from "./callees/classes";
import { obstacleToWalking } from "./callees/generators";
import { isVariable } from "./callees/resolve";
import { tableOf } from "./callees/tables";
import type { Reach } from "./link/reach";
import { loadedOf } from "./loaded/names";
import { isOptimisedInPlace, settingsInPackages } from "./packages/in-place";
import { namedFunctionAround } from "./plan/names";
import { listedCall } from "./plan/calls";
import { isPlanned } from "./plan/planned";
import type { Project } from "./project";
import { DeclaredTypes } from "./promises/declared-types";
import { purityOf } from "./promises/purity";
import type { KnownMember } from "./whole/members";

export function worldOf(project: Project, module: Module, reach: Reach): World {
  const { resolver } = project;
  const isInstalled = !!project.installed.fileOf(module.file);
  const settings = isInstalled ? settingsInPackages(project.settings) : project.settings;
  const types = new DeclaredTypes(project, resolver.classes.frozen);
  const note = (about: TS.Node | undefined): void => project.answers.noteQuestion(module.file, about);
  // Any file may replace what one of those exports.
  for (const file of isInstalled ? [] : project.graph.commonJsBehind(module.file)) note(file);
  const noted = (known: IR.KnownClass | undefined): IR.KnownClass | undefined => {
    for (const { declaration } of known ? ancestryOf(known) : []) note(declaration);
    return known;
  };
  const noteName = (node: IR.Expression): void => {
    const entity = resolver.definitionOf(behindLocalAliases(node));
    note(entity && (isVariable(entity) ? entity.declaration : entity.valueDeclaration));
  };
  const notedCallee = (node: IR.Expression, callee: Callee | undefined): Callee | undefined => {
    // A function of a module is no member.
    const isMember = node.kind === "Member" && (callee?.receiver || !resolver.entityOf(node));
    if (isMember || callee?.variable?.container) note(callee?.declaration);
    // A static method may be inherited, and replaced on the subclass alone.
    if (isMember && callee?.receiver === "class") noteName(node.object);
    return callee;
  };
  // Any file can change what is found with no types, and no body crosses a boundary such as "use client".
  const found = (callee: Callee | undefined): Callee | undefined => {
    if (settings.wholeProgram) note(module.file);
    note(callee?.declaration);
    return callee?.declaration?.getSourceFile() !== module.file && resolver.hasBoundaries ? undefined : callee;
  };
  const variableBehind = (node: IR.Member): Variable | undefined => {
    const variable = project.installed.analysis?.own.holderOf(project.installed.valueOf(node));
    return variable?.module === module && !variable.isMutable ? variable : undefined;
  };
  const isInReach = ({ path, definition, isWrittenInClass }: KnownMember): boolean => {
    const isAtHome = definition.getSourceFile() === module.file;
    // In an import cycle the prototype may be half made.
    const isComplete = isAtHome || isWrittenInClass || (!isInstalled && !project.graph.mayBeEnteredEarly(module.file));
    return isComplete && !reach.obstacleIn(evaluate(path), { namespaces: [], classes: [] });
  };
  const calleeOf: World["calleeOf"] = (node, isMarked) => notedCallee(node, resolver.calleeOf(node, isMarked));
  return {
    settings,
    onlyCalleeOf: (node, form, valueOf) =>
      settings.wholeProgram ? found(project.members.onlyCalleeOf(node, form, valueOf)) : undefined,
    variableBehind: isInstalled ? variableBehind : undefined,
    likelyCalleeOf(node, valueOf) {
      const callee = found(project.members.likelyCalleeOf(node, valueOf));
      const known = callee?.comparedWith && project.members.known.get(callee.comparedWith);
      // A script's variables are globals.
      const hasRoom = !module.isScript || isInstalled || usesCommonJs(module.file);
      return known && hasRoom && isInReach(known) ? callee : undefined;
    },
    hasBigintLiterals: project.target >= ts.ScriptTarget.ES2020,
    hasIterators: project.target >= ts.ScriptTarget.ES2015,
    isEnumMember(node) {
      const entity = resolver.entityOf(node);
      const isMember = !!entity && !isVariable(entity) && !!(entity.flags & ts.SymbolFlags.EnumMember);
      if (isMember) note(entity.valueDeclaration);
      return isMember;
    },
    reactCompiler: () => presenceOfReactCompiler(module, project.isHosted),
    promises: settings.wholeProgram
      ? { ...resolver.promises, plainFields: () => (note(module.file), project.members.plainFields) }
      : resolver.promises,
    calleeOf,
    accessorOf: (node, form, isMarked) => notedCallee(node, resolver.memberCalleeOf(node, form, isMarked)),
    classOf: (node) => noted(resolver.classes.classOf(node)),
    promisedClassOf: (node) => noted(resolver.classes.promisedClassOf(node)),
    arrayKindOf: (node) => types.arrayKindOf(node.origin),
    constantOf: (node) => resolver.constantOf(node),
    tableOf: (node) => tableOf(node, project),
    evaluate: resolver.evaluate,
    isStable: (node) => resolver.isStable(node),
    isPlanned: (syntax) =>
      !!syntax &&
      !!settings.planned &&
      isPlanned(project, "hot", ts.isFunctionLike(syntax) ? syntax : namedFunctionAround(syntax)),
    isChosen: isInstalled ? ({ origin }) => isOptimisedInPlace(project, origin) : undefined,
    listedCall: ({ origin }) => listedCall(origin, project),
    isSeldomCalled: ({ onlyTarget, comparedWith, body }) =>
      !!settings.planned?.onlyListed &&
      !!(onlyTarget ?? comparedWith) &&
      !isPlanned(project, "hot", body?.origin) &&
      !isPlanned(project, "callees", body?.origin),
    obstacleToWalking(callee, isMarked) {
      if (callee.body?.isGenerator) note(callee.body.origin);
      return obstacleToWalking(callee, project.models, isMarked);
    },
    // A package's own code may run while it loads, when the model's last values are not there yet.
    loaded: isInstalled ? undefined : loadedOf(project, { calleeOf }, note),
    purityOf: (callee) => purityOf(callee, project),
    obstacleIn: (copied, site, mustBeFree) => reach.obstacleIn(copied, site, mustBeFree),
    hasOwnCopy: (original) => project.links.planOf(module).hasOwnCopy(original),
  };
}
