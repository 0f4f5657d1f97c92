// Why the optimiser had no body or class for a call, and what would give it one. Types are enough here: it is only advice.
import type TS from "typescript";
import { canBeSpecialised } from "../markers/places";
import { isAccess } from "../markers/shapes";
import { policyHolder } from "../markers/targets";
import { cached } from "../memo";
import { packageNameIn } from "../package-name";
import { isStatic } from "../program/callees/class-parts";
import type { Doubt } from "../program/model/model";
import { packageNameOfTypes } from "../program/packages/files";
import { isAutomatic } from "../program/plan/planned";
import type { Project } from "../program/project";
import { findBreach, findFrozenEntry } from "../program/promises/frozen";
import { findReplacement, subclassesIn } from "../program/promises/overrides";
import { placeOf, type ReasonName } from "../reasons";
import { baseClassOf, symbolAt, ts, unwrap } from "../typescript";
import { markerOn, type Remedy } from "./fixes";
import { importOf, specifierBehind } from "./imported-names";
import { locate } from "./location";
import { calledIn, functionAround, isCallSyntax, nameOfFunction } from "./names";

export interface Advice extends Remedy {
  name: ReasonName;
  text: string;
  isDirectInWholeProgram?: true;
}

/** The packages that hold the types of an engine's own modules and globals. */
const ENGINE_TYPES = ["node", "bun", "bun-types", "deno", "web"];

/** `use` is a call, a `new`, a tagged template or the use of an accessor. Undefined for a built-in. */
export function whyUnknown(project: Project, use: TS.Node): Advice | undefined {
  const called = isCallSyntax(use) ? calledIn(use) : (use as TS.Expression);
  if (called.kind === ts.SyntaxKind.ImportKeyword) return undefined;
  if (called.kind === ts.SyntaxKind.SuperKeyword)
    return { name: "passedOver", text: "a base's constructor is expanded only as a part of a 'new'" };
  const declaration = declarationOf(project, called);
  // `const abs = Math.abs`.
  const alias = declaration && ts.isVariableDeclaration(declaration) && declaration.initializer;
  const isAlias = alias && isAccess(alias) && isBuiltIn(project, alias, declarationOf(project, alias));
  if (isAlias || isBuiltIn(project, called, declaration)) return undefined;
  if (!declaration || !project.isOwn(declaration.getSourceFile())) {
    const foreign = whyForeign(project, called, declaration, ts.isNewExpression(use));
    if (foreign) return foreign;
  }
  if (ts.isNewExpression(use)) return whyNoClass(project, called, declaration);
  if (ts.isTaggedTemplateExpression(use)) return { name: "passedOver", text: "a tagged template is never expanded" };
  return whyNoFunction(project, called, declaration);
}

export function declarationOf({ checker }: Project, called: TS.Node): TS.Declaration | undefined {
  const name = ts.isPropertyAccessExpression(called)
    ? called.name
    : ts.isElementAccessExpression(called) && ts.isStringLiteralLike(called.argumentExpression)
      ? called.argumentExpression
      : called;
  const symbol = symbolAt(checker, name);
  return symbol?.valueDeclaration ?? symbol?.declarations?.[0];
}

export function isOfEngine({ program }: Project, declaration: TS.Node): boolean {
  const file = declaration.getSourceFile();
  return program.isSourceFileDefaultLibrary(file) || ENGINE_TYPES.includes(packageNameOfTypes(file.fileName) ?? "");
}

function isBuiltIn(project: Project, called: TS.Expression, declaration: TS.Node | undefined): boolean {
  if (declaration && isOfEngine(project, declaration)) return true;
  if (declaration && project.isOwn(declaration.getSourceFile())) return false;
  let root = called;
  while (isAccess(root)) root = unwrap(root.expression);
  if (!ts.isIdentifier(root)) return false;
  // A global that only a declaration file describes belongs to the host.
  const home = project.checker.getSymbolAtLocation(root)?.declarations?.[0]?.getSourceFile();
  return !home || home.isDeclarationFile;
}

function whyForeign(
  project: Project,
  called: TS.Expression,
  declaration: TS.Node | undefined,
  isNew: boolean,
): Advice | undefined {
  const fileName = declaration?.getSourceFile().fileName;
  const behind = specifierBehind(project, called);
  // A package may have no types.
  const home = fileName ? packageNameOfTypes(fileName) : behind && packageNameIn(behind);
  if (!home) {
    if (!declaration || ts.isTypeElement(declaration)) return undefined;
    const text = "this build sees only its declaration";
    return { name: "unlistedPackage", text, help: "If it is yours, mark it /* @inlinable */ where it is built." };
  }
  const holder =
    declaration && ts.isClassLike(declaration.parent) && !isStatic(declaration) ? declaration.parent : undefined;
  const imported = declaration && importOf(project, holder ?? declaration);
  const specifier = (holder ? imported?.specifier : (behind ?? imported?.specifier)) ?? home;
  const owner = packageNameIn(specifier) as string;
  const isOpen = holder?.name && !project.resolver.classes.frozen.all.has(holder);
  const frozen = isOpen ? [`${specifier}#${imported?.name ?? holder.name?.text}`] : undefined;
  const freezing = frozen && `${JSON.stringify(frozen[0])} to 'frozen'`;
  // The code of a package that another passes on is read only if both are listed.
  const needed = new Set(fileName?.includes("/node_modules/@types/") ? [owner] : [owner, home]);
  const packages = [...needed].filter((name) => !project.installed.names.includes(name));
  if (packages.length > 0) {
    const text = `it belongs to '${packages[0]}', which 'packages' does not list`;
    if (project.publishes) {
      const help = `A build that writes declarations can inline only what '${owner}' marks @inlinable.`;
      return { name: "unlistedPackage", text, help };
    }
    const names = packages.map((name) => JSON.stringify(name)).join(" and ");
    const help = `Add ${names} to the 'packages' option${freezing ? `, and ${freezing}` : ""}.`;
    return { name: "unlistedPackage", text, help, fix: { packages, ...(frozen && { frozen }) } };
  }
  if (holder && freezing)
    return { name: "openClass", text: mayBeOverridden(holder), help: `Add ${freezing}.`, fix: { frozen } };
  const { text } = project.installed.whyUnknown(owner, declaration ?? called);
  return { name: isNew ? "unknownClass" : "functionValue", text };
}

function whyNoClass(project: Project, called: TS.Expression, named: TS.Node | undefined): Advice {
  const name = "unknownClass";
  const held =
    named && ts.isVariableDeclaration(named)
      ? project.checker.getTypeAtLocation(called).symbol?.valueDeclaration
      : undefined;
  const isHeldInDoubt =
    held && ts.isClassLike(held) && project.isOwn(held.getSourceFile()) && project.resolver.classes.doubtAbout(held);
  const declaration = isHeldInDoubt ? held : named;
  if (!declaration || !(ts.isClassLike(declaration) || ts.isFunctionDeclaration(declaration)))
    return { name, text: "its class is not known until the program runs", help: "Name the class outright." };
  if (functionAround(declaration))
    return { name, text: "its class is made anew by each call of a function", help: "Move it to the top level." };
  const { classes } = project.resolver;
  const doubt = classes.doubtAbout(declaration);
  if (!ts.isClassLike(declaration))
    return {
      name,
      text: doubt ? describeDoubt(project, "its class", doubt) : "it is no plain constructor",
      help: "Make it a class.",
    };
  const freezing = classes.frozen.all.has(declaration) ? undefined : howToFreeze(project, declaration);
  if (classes.ofDeclaration(declaration))
    return isAutomatic(project, called) || !freezing
      ? {
          name: "passedOver",
          text: "it may run before its class is defined, or stands in code that is kept as written",
        }
      : { name: "passedOver", text: "its class is not marked, and 'auto' is off", ...freezing };
  const base = baseClassOf(declaration);
  const baseDeclaration = base && declarationOf(project, unwrap(base));
  if (base && !(baseDeclaration && ts.isClassLike(baseDeclaration) && classes.ofDeclaration(baseDeclaration)))
    return { name, text: "what its base class does cannot be seen" };
  return {
    name,
    text: doubt ? describeDoubt(project, "its class", doubt) : "its class has a decorator or a computed member",
    ...freezing,
  };
}

export function describeDoubt({ directory }: Project, subject: string, { text, place }: Doubt): string {
  const at = place && !ts.isSourceFile(place) && locate(placeOf(place), directory);
  return `${subject} ${text}${at ? `, at ${at.file}:${at.line}:${at.column}` : ""}`;
}

function whyNoFunction(project: Project, called: TS.Expression, declaration: TS.Node | undefined): Advice {
  const name = "functionValue";
  const callByName = "Call a function or a class's method by its name instead.";
  if (!declaration) {
    const isUntyped = ts.isPropertyAccessExpression(called) && !["call", "apply"].includes(called.name.text);
    return isUntyped
      ? { name, text: "no type says what class the receiver has", help: "Give it the type of a frozen class." }
      : { name, text: "the function is computed at run time", help: callByName };
  }
  if (ts.isMethodDeclaration(declaration) || ts.isAccessor(declaration)) {
    if (ts.isClassLike(declaration.parent)) return whyOpen(project, declaration, declaration.parent);
    const help = "Call it through the 'const' that the literal initialises, and wrap that in Object.freeze.";
    const file = declaration.getSourceFile();
    const doubt =
      project.isOwn(file) &&
      project.models.of(project.moduleOf(file)).doubtAboutLiteral(declaration.parent, declaration.name.getText());
    return {
      name,
      text: doubt ? describeDoubt(project, "its object", doubt) : "it is a member of an object that may be changed",
      help,
    };
  }
  if (ts.isTypeElement(declaration)) {
    const help = "Give the receiver the type of a class, and mark that /* @frozen */.";
    return { name, text: "the receiver has an interface's type, so any function may be there", help };
  }
  if (isAccess(called)) return { name, text: "it is a property, which may hold any function", help: callByName };
  if (ts.isParameter(declaration)) {
    const owner = declaration.parent;
    const text = "it is a parameter, which may hold any function";
    const holder = policyHolder(owner);
    if (!ts.isMethodDeclaration(holder) && !canBeSpecialised(holder)) return { name, text };
    const marker = ts.isMethodDeclaration(holder) ? "@inline" : "@specialize";
    const help = `Mark '${nameOfFunction(owner)}' /* ${marker} */, so that a caller's function is called directly.`;
    return { name, text, help, fix: markerOn(holder, marker, project) };
  }
  if (ts.isFunctionDeclaration(declaration) && !declaration.body) return { name, text: "it is only declared" };
  const value = ts.isVariableDeclaration(declaration) && declaration.initializer && unwrap(declaration.initializer);
  if (!ts.isFunctionDeclaration(declaration) && !(value && ts.isFunctionLike(value)))
    return { name, text: "it is a variable whose function is not known until the program runs", help: callByName };
  if (isVarInBlock(declaration))
    return {
      name,
      text: "it is a 'var' of an inner block, which may not be set yet",
      help: "Declare it with 'const'.",
    };
  return isAutomatic(project, called)
    ? { name: "passedOver", text: "it stands in code that is kept as written" }
    : {
        name: "passedOver",
        text: "it is not marked, and 'auto' is off",
        help: `Mark '${nameOfFunction(value || declaration)}' /* @inline */.`,
        fix: markerOn(declaration, "@inline", project),
      };
}

function isVarInBlock(declaration: TS.Node): boolean {
  if (!ts.isVariableDeclaration(declaration) || declaration.parent.flags & ts.NodeFlags.BlockScoped) return false;
  const holder = declaration.parent.parent.parent;
  return !ts.isSourceFile(holder) && !ts.isModuleBlock(holder) && !ts.isFunctionLike(holder.parent);
}

function whyOpen(project: Project, member: TS.ClassElement, owner: TS.ClassLikeDeclaration): Advice {
  const name = "openClass";
  const overriders = overridersIn(project);
  const overrider = overriders.get(member);
  if (overrider) return { name, text: `${nameOfClass(overrider)} overrides it, so it depends on the receiver's class` };
  const search = { isStatic: isStatic(member), includesSubclasses: !isStatic(member) };
  const replacement = findReplacement(project, member, search);
  if (replacement) return { name, text: describeDoubt(project, "it", { text: "is replaced", place: replacement }) };
  const markMember = howToMakeFinal(project, member);
  if (project.resolver.classes.frozen.all.has(owner))
    return { name, text: "the receiver's type is not just that of its frozen class", ...markMember };
  const isAsked = isStatic(member) && project.isOwn(owner.getSourceFile());
  const doubt = isAsked && project.resolver.classes.doubtAboutStatic(owner, member.name?.getText() ?? "");
  const text = doubt
    ? describeDoubt(project, nameOfClass(owner), doubt)
    : isStatic(member)
      ? `code that is handed ${nameOfClass(owner)} may replace it`
      : mayBeOverridden(owner);
  return { name, text, ...(howToFreeze(project, owner) ?? markMember) };
}

function nameOfClass(declaration: TS.ClassLikeDeclaration): string {
  return `'${ts.getNameOfDeclaration(declaration)?.getText() ?? "(anonymous)"}'`;
}

function mayBeOverridden(owner: TS.ClassLikeDeclaration): string {
  return `a subclass of ${nameOfClass(owner)} may override it, or an instance replace it`;
}

/** Undefined for a class that cannot be frozen. */
function howToFreeze(project: Project, owner: TS.ClassLikeDeclaration): Remedy | undefined {
  if (!project.isOwn(owner.getSourceFile())) return undefined;
  if (owner.members.some((member) => overridersIn(project).has(member)) || findBreach(project, owner)) return undefined;
  const { file } = locate({ file: owner.getSourceFile(), start: 0 }, project.directory);
  const entry = `${file.startsWith("../") ? "" : "./"}${file}#${owner.name?.text}`;
  const marking = `Mark class ${nameOfClass(owner)} /* @frozen */`;
  return findFrozenEntry(entry, project) === owner
    ? { help: `${marking}, or add ${JSON.stringify(entry)} to 'frozen'.`, fix: { frozen: [entry] } }
    : { help: `${marking}.`, fix: markerOn(owner, "@frozen", project) };
}

function howToMakeFinal(project: Project, member: TS.ClassElement): Remedy | undefined {
  const implementation = policyHolder(member);
  if (!project.isOwn(member.getSourceFile()) || !(implementation as TS.MethodDeclaration).body) return undefined;
  return {
    help: `Mark the member '${nameOfFunction(member)}' /* @inline always */, which promises that nothing overrides it.`,
    fix: markerOn(implementation, "@inline always", project),
  };
}

const overriders = new WeakMap<Project, Map<TS.Node, TS.ClassLikeDeclaration>>();

/** For each member that is overridden, one class of the project that does so. */
function overridersIn(project: Project): Map<TS.Node, TS.ClassLikeDeclaration> {
  return cached(overriders, project, () => {
    const found = new Map<TS.Node, TS.ClassLikeDeclaration>();
    const note = (node: TS.ClassLikeDeclaration): void => {
      const heritage = baseClassOf(node) as TS.Expression;
      const [instance, statics] = [heritage.parent, heritage].map((side) => project.checker.getTypeAtLocation(side));
      for (const member of node.members) {
        const name = member.name && "text" in member.name ? member.name.text : undefined;
        const inherited = name ? (isStatic(member) ? statics : instance).getProperty(name) : undefined;
        for (const declaration of inherited?.declarations ?? []) found.set(declaration, node);
      }
    };
    for (const file of project.program.getSourceFiles()) if (project.isOwn(file)) subclassesIn(file).forEach(note);
    return found;
  });
}
