// Whether code that we can see may put another function in a class, a prototype or a constant object.
import type TS from "typescript";
import { declaredName } from "../../analysis/definitions";
import { useOf } from "../../analysis/escape";
import type * as IR from "../../ir/nodes";
import { declaredBy, parentsIn, walk } from "../../ir/traverse";
import type { Module, Variable } from "../../ir/variables";
import { isAccess, isWritten, keyOf, outermost } from "../../markers/shapes";
import { cached } from "../../memo";
import { hasModifier, symbolAt, ts, unwrap, walkSyntax } from "../../typescript";
import type { Sources } from "../sources";

export interface PrototypeUses {
  /** The assignments to `C.prototype.key`, by key. */
  assigned: Map<string, TS.Node[]>;
  /** The prototype itself is passed on, replaced, or written under a computed key. */
  isExposed: boolean;
}

export class Exposure {
  private prototypes: Map<TS.Node, PrototypeUses> | undefined;
  private readonly passedOn = new Set<TS.Node>();
  private readonly handed = new Map<Module, Map<Variable, Set<string>>>();

  constructor(private readonly project: Sources) {}

  usesOfPrototype(declaration: TS.Node): PrototypeUses {
    return (this.prototypes ??= this.findPrototypeUses()).get(declaration) ?? { assigned: new Map(), isExposed: false };
  }

  private findPrototypeUses(): Map<TS.Node, PrototypeUses> {
    const { program, checker } = this.project;
    const found = new Map<TS.Node, PrototypeUses>();
    const files = program.getSourceFiles().filter((file) => this.project.isOwn(file));
    const usesOf = (declaration: TS.Node): PrototypeUses =>
      cached(found, declaration, () => ({ assigned: new Map(), isExposed: false }));
    let patchesAnyClass = false;
    for (const file of files.filter(({ text }) => text.includes("prototype"))) {
      walkSyntax(file, (node) => {
        if (!isAccess(node) || keyOf(node) !== "prototype")
          return !ts.isTypeNode(node) || ts.isExpressionWithTypeArguments(node);
        const owner = unwrap(node.expression);
        const symbols = [symbolAt(checker, owner), checker.getTypeAtLocation(owner).symbol];
        const { parent } = outermost(node);
        if (makesInstance(parent, checker, program)) return;
        const key = isAccess(parent) && parent.expression === outermost(node) ? keyOf(parent) : undefined;
        const declarations = new Set(symbols.flatMap((symbol) => symbol?.declarations ?? []));
        const mayBeAny =
          [...declarations].some((each) => ts.isParameter(each) || ts.isBindingElement(each)) || !symbols[1];
        patchesAnyClass ||= mayBeAny && (key === undefined || isWritten(parent));
        for (const declaration of declarations) {
          const uses = usesOf(declaration);
          if (key === undefined || key === "__proto__") uses.isExposed = true;
          else if (isWritten(parent)) cached(uses.assigned, key, () => []).push(parent);
        }
      });
    }
    // `register(Sprite)` in any file may lead to `maker.prototype.update = ...`.
    for (const file of patchesAnyClass ? files : []) {
      walkSyntax(file, (node) => {
        const symbol = isPassedOn(node) ? checker.getTypeAtLocation(node).symbol : undefined;
        const isMaker =
          !!symbol &&
          (symbol.flags & ts.SymbolFlags.Function ||
            checker.getTypeAtLocation(node).getConstructSignatures().length > 0);
        for (const declaration of (isMaker && symbol.declarations) || []) {
          if (declaration.getSourceFile() === file || !this.project.isOwn(declaration.getSourceFile())) continue;
          usesOf(declaration).isExposed = true;
          this.passedOn.add(declaration);
        }
        return !ts.isTypeNode(node) && !ts.isImportDeclaration(node);
      });
    }
    return found;
  }

  /** The classes and functions that another file hands to code which may patch their prototype. */
  get handedToPatchers(): TS.Node[] {
    this.prototypes ??= this.findPrototypeUses();
    return [...this.passedOn];
  }

  /** Whether its own module passes the value on, as in `Object.assign(Clock, fakes)`, or writes `key` on it. */
  isHandedOut(variable: Variable, key: string | undefined): boolean {
    const isGlobal = !!variable.module?.isScript;
    return (
      isGlobal || variable.isIntroduced || this.isWritten(variable, WHOLE) || this.isWritten(variable, key ?? WHOLE)
    );
  }

  /** A marker on a whole class does not vouch for a static method that its own module may replace. */
  isStaticInDoubt(member: TS.Node): boolean {
    const { parent } = member;
    if (!ts.isClassDeclaration(parent) || !hasModifier(member, ts.SyntaxKind.StaticKeyword)) return false;
    if (!this.project.isOwn(parent.getSourceFile())) return false;
    const { markers, variables } = this.project.moduleOf(parent.getSourceFile());
    const variable = variables.get(parent);
    if (!variable || !markers.declarations.get(parent)?.inlinable) return false;
    const isPromised = markers.frozenClasses.has(parent) || !!markers.declarations.get(member)?.inline;
    const name = (member as TS.ClassElement).name?.getText();
    return !!variable.isMutable || (!isPromised && this.isHandedOut(variable, name));
  }

  isWritten(variable: Variable, key: string): boolean {
    const module = this.project.moduleOf((variable.declaration as TS.Node).getSourceFile());
    return !!cached(this.handed, module, () => findWrites(module))
      .get(variable)
      ?.has(key);
  }
}

/** Whether a name's value goes anywhere but into a call of it, a `new`, a test, or a look-up of its member. */
function isPassedOn(node: TS.Node): boolean {
  if (!ts.isIdentifier(node) && !ts.isPropertyAccessExpression(node)) return false;
  const value = outermost(node);
  const { parent } = value;
  if (ts.isCallExpression(parent) || ts.isNewExpression(parent)) return parent.expression !== value;
  if (ts.isBinaryExpression(parent)) return parent.operatorToken.kind !== ts.SyntaxKind.InstanceOfKeyword;
  return (
    !isAccess(parent) &&
    !ts.isExportSpecifier(parent) &&
    !ts.isExportAssignment(parent) &&
    ((parent as TS.NamedDeclaration).name !== value || ts.isShorthandPropertyAssignment(parent))
  );
}

/** `Object.create(C.prototype)` changes the prototype no more than `new C()` does. */
function makesInstance(call: TS.Node, checker: TS.TypeChecker, program: TS.Program): boolean {
  if (!ts.isCallExpression(call) || call.arguments.length !== 1 || call.expression.getText() !== "Object.create")
    return false;
  const declaration = symbolAt(checker, (call.expression as TS.PropertyAccessExpression).expression)?.valueDeclaration;
  return !!declaration && program.isSourceFileDefaultLibrary(declaration.getSourceFile());
}

/** Stands for any key at all. */
const WHOLE = "\0";

function findWrites(module: Module): Map<Variable, Set<string>> {
  const writes = new Map<Variable, Set<string>>();
  const parents = parentsIn(module.root);
  const parentOf = (node: IR.Node): IR.Node => parents.get(node) ?? module.root;
  /** The `this` of a static member, or of a function in a literal, is the holder itself. */
  const receivers = new Map<Variable | undefined, Variable>();

  walk(module.root, (node, parent) => {
    const holder =
      node.kind === "ClassDeclaration"
        ? node.id.variable
        : node.kind === "Declare"
          ? declaredName(node)?.variable
          : undefined;
    const value = holder && (node as IR.Declare).value;
    for (const part of value?.kind === "Verbatim" ? value.slots : value?.kind === "Object" ? value.properties : []) {
      const isOfInstances =
        part.kind === "Slot" &&
        !hasModifier(part.origin, ts.SyntaxKind.StaticKeyword) &&
        !ts.isClassStaticBlockDeclaration(part.origin);
      if (part.value.kind === "Function" && !isOfInstances) receivers.set(part.value.receiver, holder as Variable);
    }
    if (value?.kind === "Verbatim") receivers.set(value.self, holder as Variable);
    if (node.kind !== "Identifier" || !parent) return;

    const variable = receivers.get(node.variable) ?? node.variable;
    const isHarmless =
      declaredBy(parent).includes(node.variable) ||
      (parent.kind === "New" && parent.callee === node) ||
      (parent.kind === "Binary" && ["instanceof", "===", "!==", "in"].includes(parent.operator)) ||
      (parent.kind === "Slot" && ts.isExpressionWithTypeArguments(parent.origin.parent)) ||
      (parent.kind === "Opaque" && ts.isExportDeclaration(parent.origin)) ||
      parent.kind === "Export";
    if (isHarmless) return;
    const use = useOf(node, parentOf);
    const isThroughThis = variable !== node.variable && "key" in use && use.key === "prototype";
    const isHanded = isThroughThis || use.kind === "escape" || use.kind === "copy";
    if (isHanded || use.kind === "write")
      cached(writes, variable, () => new Set()).add(isHanded ? WHOLE : (use as { key: string }).key);
  });
  return writes;
}

/** Whether other files can name the variable. */
export function isShown(variable: Variable): boolean {
  const isExport = (node: IR.Node): boolean =>
    node.kind === "Export" && node.value.kind === "Identifier" && node.value.variable === variable;
  return variable.exportName !== undefined || !!variable.module?.root.body.some(isExport);
}
