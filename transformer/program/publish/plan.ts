// What one module publishes, and the errors in that.
import type TS from "typescript";
import { summaryOf } from "../../inline/summary";
import { reference } from "../../ir/build";
import type * as IR from "../../ir/nodes";
import type { Module, Variable } from "../../ir/variables";
import { isDefaultExport, isExported } from "../exported";
import { isClientOnly, isDeclaredInlinable, type Policy } from "../../ir/policy";
import { publishedNameOf } from "../../markers/classes";
import { functionOf } from "../../markers/targets";
import type { WithResolver } from "../callees/resolve";
import { problemAt, type Problem } from "../../reasons";
import { hasModifier, ts } from "../../typescript";
import { functionsIn, planFrozenClass, superObstacleIn, type FrozenPublication } from "./frozen-class";
import { symbollessUses } from "./symbolless-uses";
import { visibilityProblems } from "./visibility";

export interface Publication {
  declaration: TS.Node;
  policy: Policy;
  /** Absent for a method. */
  variable?: Variable;
  /** The function, whether or not its body is published. */
  function?: IR.FunctionNode;
  isBodyPublished: boolean;
  constant?: IR.Literal;
}

export class PublicationPlan {
  readonly publications = new Map<TS.Node, Publication>();
  readonly frozen = new Map<TS.Node, FrozenPublication>();
  readonly problems: Problem[] = [];
  private readonly ownCopies = new Set<IR.Node>();

  constructor(
    private readonly module: Module,
    private readonly project: WithResolver,
  ) {
    for (const [declaration, policy] of module.markers.declarations) {
      if (!ts.isImportDeclaration(declaration) && !ts.isImportEqualsDeclaration(declaration))
        this.consider(declaration, policy);
    }
    for (const declaration of module.markers.frozenClasses) this.considerFrozen(declaration);
    this.problems.push(...symbollessUses(module, project));
  }

  /** Whether this is a published function that the library's JavaScript also holds. */
  hasOwnCopy(body: IR.Node): boolean {
    return this.ownCopies.has(body);
  }

  /** The variables that clients may need: those in published bodies, and all that are promised to be usable from one. */
  reachedVariables(): Set<Variable> {
    const reached = new Set<Variable>();
    if (!this.project.publishes) return reached;
    for (const variable of this.module.variables.values())
      if (variable.policy?.usableFromInline && existsAtRunTime(variable)) reached.add(variable);
    const bodies = [
      ...[...this.publications.values()].flatMap((each) => (each.isBodyPublished && each.function) || []),
      ...[...this.frozen.values()].flatMap(({ construction }) => functionsIn(construction)),
    ];
    for (const body of bodies)
      for (const { node } of summaryOf(body).free) if (node.variable.module) reached.add(node.variable);
    return reached;
  }

  private considerFrozen(declaration: TS.ClassLikeDeclaration): void {
    const isDeclared = isDeclaredInlinable(this.module.markers.declarations.get(declaration));
    const frozen = (isDeclared || this.project.publishes) && planFrozenClass(declaration, this.module, this.project);
    if (!frozen) return;
    this.frozen.set(declaration, frozen);
    // Programs had `@frozen` in their comments before it was a marker, so on its own it never fails a build.
    if (isDeclared) this.problems.push(...frozen.problems);
    for (const body of functionsIn(frozen.construction)) this.ownCopies.add(body);
  }

  private consider(declaration: TS.Node, policy: Policy): void {
    // The class's own error covers the members that it marks.
    const { parent } = declaration;
    const isOfMarkedClass = ts.isClassDeclaration(parent) && this.module.markers.declarations.get(parent)?.inlinable;
    if (isOfMarkedClass && !this.isPublic(parent, this.module.variables.get(parent))) return;
    if (this.project.resolver.classes.isStaticInDoubt(declaration)) return;
    const variable = this.module.variables.get(declaration);
    const syntax = functionOf(declaration);
    const body = syntax && this.module.functions.get(syntax);
    const isDeclared = isDeclaredInlinable(policy);
    const complaint = this.complaintAbout(declaration, policy, variable, body);
    if (complaint) return void this.problems.push(problemAt(declaration, "notPublishable", complaint));
    if (!this.isPublic(declaration, variable)) return;

    const publication: Publication = { declaration, policy, variable, function: body, isBodyPublished: false };
    this.publications.set(declaration, publication);
    if (!body) {
      if (policy.inlinable) publication.constant = this.constantOf(variable);
      return;
    }
    const isImplied =
      policy.inline === "always" && policy.export !== "interface" && this.project.publishes && !variable?.assignment;
    if ((!isDeclared && !isImplied) || (!variable && !this.isInPublicTypes(declaration, policy))) return;

    const { copyObstacle, fileObstacle } = summaryOf(body);
    const obstacle = copyObstacle ?? fileObstacle ?? superObstacleIn(body);
    const name = nameOf(declaration);
    const problems = visibilityProblems(body, name, isDeclared, this.project);
    if (obstacle && isDeclared)
      problems.push(
        problemAt(obstacle.cause ?? declaration, "notPublishable", `Cannot publish '${name}': ${obstacle.text}.`),
      );
    // `always` on a method is first of all for its own package, so one that touches private state is just not published.
    if (isDeclared || (variable && !obstacle)) this.problems.push(...problems);
    publication.isBodyPublished = !obstacle && problems.length === 0;
    if (publication.isBodyPublished && !isClientOnly(policy)) this.ownCopies.add(body);
  }

  /** A method that the declarations leave out has nothing to carry its record, so clients call it. */
  private isInPublicTypes(method: TS.Node, policy: Policy): boolean {
    const owner = this.module.variables.get(method.parent) as Variable;
    return !policy.usableFromInline && (isExported(owner) || isDefaultExport(owner));
  }

  private constantOf(variable: Variable | undefined): IR.Literal | undefined {
    return variable && this.project.resolver.constantOf(reference(variable));
  }

  private complaintAbout(
    declaration: TS.Node,
    policy: Policy,
    variable: Variable | undefined,
    body: IR.FunctionNode | undefined,
  ): string | undefined {
    const name = nameOf(declaration);
    const isLocal = ts.isClassElement(declaration)
      ? !this.module.variables.has(declaration.parent)
      : !!ts.findAncestor(declaration.parent, (outer) => ts.isBlock(outer) || ts.isFunctionLike(outer));
    if (policy.usableFromInline && isLocal) return `'@usableFromInline' cannot stand on '${name}', which is local.`;
    if (!isDeclaredInlinable(policy)) return undefined;
    const marker = policy.inlinable
      ? "@inlinable"
      : policy.export
        ? "@export(implementation)"
        : "@alwaysEmitIntoClient";
    if (!this.isPublic(declaration, variable)) {
      return `'${marker}' cannot stand on '${name}', which is ${isLocal ? "local" : "private"}. Export it, or use '@inline' to expand it within this package.`;
    }
    if (variable?.assignment) return `'${marker}' cannot stand on '${name}', which is assigned to.`;
    if (isClientOnly(policy) && !variable)
      return `'${marker}' cannot stand on a method: a class needs all its methods. Use '@inlinable'.`;
    return body || ts.isClassDeclaration(declaration) || this.constantOf(variable)
      ? undefined
      : `'${marker}' needs a function with a body, or a 'const' with a constant value.`;
  }

  private isPublic(declaration: TS.Node, variable: Variable | undefined): boolean {
    if (!ts.isClassElement(declaration))
      return (
        !!variable &&
        (isExported(variable) ||
          isDefaultExport(variable) ||
          (!!variable.policy?.usableFromInline && !variable.container))
      );
    const owner = this.module.variables.get(declaration.parent);
    const isPrivate =
      hasModifier(declaration, ts.SyntaxKind.PrivateKeyword) || publishedNameOf(declaration) === undefined;
    return !!owner && this.isPublic(declaration.parent, owner) && !isPrivate;
  }
}

/** A link to a const enum would export a name that the JavaScript does not have. Its values are in the bodies already. */
function existsAtRunTime({ declaration }: Variable): boolean {
  const flags = ts.getCombinedModifierFlags(declaration as TS.Declaration);
  const isConstEnum = ts.isEnumDeclaration(declaration as TS.Node) && flags & ts.ModifierFlags.Const;
  return !isConstEnum && !(flags & ts.ModifierFlags.Ambient);
}

function nameOf(declaration: TS.Node): string {
  return ts.getNameOfDeclaration(declaration as TS.Declaration)?.getText() ?? "default";
}
