// Why the optimiser had no body or class for a call, and what would give it one. Types are enough here: it is only advice.
import type TS from "typescript";
import { isAccess } from "../markers/shapes";
import { cached } from "../memo";
import { isStatic } from "../program/callees/class-parts";
import type { Doubt } from "../program/model/model";
import { packageNameOfTypes } from "../program/packages/files";
import { isAutomatic } from "../program/plan/planned";
import type { Project } from "../program/project";
import { subclassesIn } from "../program/promises/overrides";
import { placeOf, type ReasonName } from "../reasons";
import { baseClassOf, symbolAt, ts, unwrap } from "../typescript";
import { locate } from "./location";
import { calledIn, functionAround, isCallSyntax, nameOfFunction } from "./names";

export interface Advice {
  name: ReasonName;
  text: string;
  /** What would change it, in a sentence. */
  help?: string;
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
  if (declaration && !project.isOwn(declaration.getSourceFile())) {
    const foreign = whyForeign(project, declaration, ts.isNewExpression(use));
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

function whyForeign(project: Project, declaration: TS.Node, isNew: boolean): Advice | undefined {
  const owner = packageNameOfTypes(declaration.getSourceFile().fileName);
  if (!owner) {
    if (ts.isTypeElement(declaration)) return undefined;
    const text = "this build sees only its declaration";
    return { name: "unlistedPackage", text, help: "If it is yours, mark it /* @inlinable */ where it is built." };
  }
  const holder = ts.isClassLike(declaration.parent) && !isStatic(declaration) ? declaration.parent : undefined;
  const entry = holder?.name && !project.resolver.classes.frozen.all.has(holder) && `${owner}#${holder.name.text}`;
  const freezing = entry && `${JSON.stringify(entry)} to 'frozen'`;
  if (!project.installed.names.includes(owner)) {
    const help = project.publishes
      ? `A build that writes declarations can inline only what '${owner}' marks @inlinable.`
      : `Add ${JSON.stringify(owner)} to the 'packages' option${freezing ? `, and ${freezing}` : ""}.`;
    return { name: "unlistedPackage", text: `it belongs to '${owner}', which 'packages' does not list`, help };
  }
  if (freezing) return { name: "openClass", text: mayBeOverridden(holder), help: `Add ${freezing}.` };
  const { text } = project.installed.whyUnknown(owner, declaration);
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
  const help = classes.frozen.all.has(declaration) ? undefined : howToFreeze(project, declaration);
  if (classes.ofDeclaration(declaration))
    return isAutomatic(project, called) || !help
      ? {
          name: "passedOver",
          text: "it may run before its class is defined, or stands in code that is kept as written",
        }
      : { name: "passedOver", text: "its class is not marked, and 'auto' is off", help };
  const base = baseClassOf(declaration);
  const baseDeclaration = base && declarationOf(project, unwrap(base));
  if (base && !(baseDeclaration && ts.isClassLike(baseDeclaration) && classes.ofDeclaration(baseDeclaration)))
    return { name, text: "what its base class does cannot be seen" };
  return {
    name,
    text: doubt ? describeDoubt(project, "its class", doubt) : "its class has a decorator or a computed member",
    help,
  };
}

function describeDoubt({ directory }: Project, subject: string, { text, place }: Doubt): string {
  const at = place && !ts.isSourceFile(place) && locate(placeOf(place), directory);
  return `${subject} ${text}${at ? `, at ${at.file}:${at.line}:${at.column}` : ""}`;
}

function whyNoFunction(project: Project, called: TS.Expression, declaration: TS.Node | undefined): Advice {
  const name = "functionValue";
  const callByName = "Call a function or a class's method by its name instead.";
  if (!declaration) {
    const isUntyped = ts.isPropertyAccessExpression(called);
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
    const marker = ts.isClassElement(owner) ? "@inline" : "@specialize";
    const help = `Mark '${nameOfFunction(owner)}' /* ${marker} */, so that a caller's function is called directly.`;
    return { name, text: "it is a parameter, which may hold any function", help };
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
    : { name: "passedOver", text: "it is not marked, and 'auto' is off", help: "Mark the function /* @inline */." };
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
  const markMember = "Mark the member /* @inline always */, which promises that nothing overrides it.";
  if (project.resolver.classes.frozen.all.has(owner))
    return { name, text: "the receiver's type is not just that of its frozen class", help: markMember };
  const isAsked = isStatic(member) && project.isOwn(owner.getSourceFile());
  const doubt = isAsked && project.resolver.classes.doubtAboutStatic(owner, member.name?.getText() ?? "");
  const text = doubt
    ? describeDoubt(project, nameOfClass(owner), doubt)
    : isStatic(member)
      ? `code that is handed ${nameOfClass(owner)} may replace it`
      : mayBeOverridden(owner);
  return { name, text, help: howToFreeze(project, owner) ?? markMember };
}

function nameOfClass(declaration: TS.ClassLikeDeclaration): string {
  return `'${ts.getNameOfDeclaration(declaration)?.getText() ?? "(anonymous)"}'`;
}

function mayBeOverridden(owner: TS.ClassLikeDeclaration): string {
  return `a subclass of ${nameOfClass(owner)} may override it, or an instance replace it`;
}

/** Undefined for a class that cannot be frozen. */
function howToFreeze(project: Project, owner: TS.ClassLikeDeclaration): string | undefined {
  if (owner.members.some((member) => overridersIn(project).has(member))) return undefined;
  const { file } = locate({ file: owner.getSourceFile(), start: 0 }, project.directory);
  const isNamed = owner.name && ts.isSourceFile(owner.parent);
  const entry = JSON.stringify(`${file.startsWith("../") ? "" : "./"}${file}#${owner.name?.text}`);
  return `Mark class ${nameOfClass(owner)} /* @frozen */${isNamed ? `, or add ${entry} to 'frozen'` : ""}.`;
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
