// Swift's rule: a published body may mention only what its clients can be given.
import type TS from "typescript";
import { summaryOf } from "../../inline/summary";
import type * as IR from "../../ir/nodes";
import { walk } from "../../ir/traverse";
import type { Variable } from "../../ir/variables";
import type { WithResolver } from "../callees/resolve";
import { isDefaultExport, isExported } from "../exported";
import { placeOf, problemAt, type Problem } from "../../reasons";
import { hasModifier, ts } from "../../typescript";

export function visibilityProblems(
  body: IR.FunctionNode,
  name: string,
  isDeclared: boolean,
  project: WithResolver,
): Problem[] {
  const problems: Problem[] = [];
  const subject = isDeclared
    ? `The body of '${name}' is published`
    : `'@inline always' on an export publishes the body of '${name}'`;
  const report = (use: TS.Node | undefined, what: string, wayOut: string, declaration: TS.Node | undefined): void => {
    const alternative = isDeclared ? "" : `, or mark '${name}' /* @export(interface) */`;
    const problem = problemAt(
      use ?? (body.origin as TS.Node),
      "notVisible",
      `${subject}, so it cannot use ${what}. ${wayOut}${alternative}.`,
    );
    problems.push({
      ...problem,
      related: declaration && { place: placeOf(declaration), message: "It is declared here." },
    });
  };

  for (const { node } of summaryOf(body).free) {
    const { variable, origin } = node;
    if (variable.policy?.implementationOnly) {
      report(
        origin,
        `'${variable.name}', whose import is '@implementationOnly'`,
        "Use it in a /* @usableFromInline */ function instead",
        variable.declaration,
      );
    } else if (!isVisible(variable)) {
      report(
        origin,
        `'${variable.name}', which is private`,
        "Export it or mark it /* @usableFromInline */",
        variable.declaration,
      );
    }
  }
  walk(body, (node) => {
    if (node.kind === "PrivateName")
      report(
        node.origin,
        `'${node.name}', which only its class can`,
        "Make it a /* @usableFromInline */ private member",
        undefined,
      );
    if (
      node.kind !== "Member" ||
      !node.origin ||
      !ts.isPropertyAccessExpression(node.origin) ||
      node.key.kind === "PrivateName"
    )
      return;
    const declaration = project.checker.getSymbolAtLocation(node.origin.name)?.valueDeclaration;
    if (!declaration || !hasModifier(declaration, ts.SyntaxKind.PrivateKeyword)) return;
    if (project.markersOf(declaration.getSourceFile()).declarations.get(declaration)?.usableFromInline) return;
    if (isInFrozenLayout(declaration, project)) return;
    report(
      node.origin.name,
      `'${node.origin.name.text}', which is private`,
      "Mark it /* @usableFromInline */",
      declaration,
    );
  });
  return problems;
}

/** A frozen class publishes its private fields too, and cannot rename them without a break. */
function isInFrozenLayout(member: TS.Node, project: WithResolver): boolean {
  const isField = ts.isPropertyDeclaration(member) && !hasModifier(member, ts.SyntaxKind.StaticKeyword);
  const owner = ts.isParameter(member) ? member.parent.parent : isField ? member.parent : undefined;
  if (!owner || !ts.isClassDeclaration(owner) || !project.isOwn(owner.getSourceFile())) return false;
  const { markers, variables } = project.moduleOf(owner.getSourceFile());
  const variable = variables.get(owner);
  return markers.frozenClasses.has(owner) && !!variable && (isExported(variable) || isDefaultExport(variable));
}

function isVisible(variable: Variable): boolean {
  if (variable.kind === "global") return variable.name !== "this";
  if (variable.imported || variable.policy?.usableFromInline) return true;
  return variable.exportName !== undefined && (!variable.container || isVisible(variable.container.variable));
}
