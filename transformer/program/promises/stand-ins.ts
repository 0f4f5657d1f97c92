// Two classes may well have the same members, as a position and a velocity do. One stands in for the other only where
// some code hands it over as the other.
import type TS from "typescript";
import { cached } from "../../memo";
import { ts, walkSyntax } from "../../typescript";
import type { WithGraph } from "../link/graph";

const found = new WeakMap<TS.Node, Set<TS.Type>>();

/** Whether a value of type `lookAlike` may be given where an instance of `owner` is expected. */
export function isPassedAs(project: WithGraph, lookAlike: TS.Type, owner: TS.ClassLikeDeclaration): boolean {
  const passed = cached(found, owner, () => typesPassedAs(project, owner));
  // It may get there as an interface that it fits.
  const fits = (type: TS.Type): boolean =>
    type.symbol === lookAlike.symbol || (!isClassType(type) && project.checker.isTypeAssignableTo(lookAlike, type));
  return [...passed].some(fits);
}

function isClassType({ symbol }: TS.Type): boolean {
  return !!symbol && !!(symbol.flags & ts.SymbolFlags.Class);
}

function typesPassedAs(project: WithGraph, owner: TS.ClassLikeDeclaration): Set<TS.Type> {
  const { checker, program, graph } = project;
  const home = owner.getSourceFile();
  const passed = new Set<TS.Type>();
  const argumentsOfType = (type: TS.Type): readonly TS.Type[] =>
    (type as TS.TypeReference).target ? checker.getTypeArguments(type as TS.TypeReference) : [];
  const partsOfType = (type: TS.Type): readonly TS.Type[] => (type.isUnion() ? type.types : [type]);
  const compare = (given: TS.Type, expected: TS.Type, depth: number): void => {
    for (const wanted of partsOfType(expected)) {
      for (const part of partsOfType(given)) {
        if (wanted.symbol?.declarations?.includes(owner)) {
          if (part.flags & ts.TypeFlags.Object && !partsOfType(expected).includes(part)) passed.add(part);
        } else if (depth > 0) {
          argumentsOfType(wanted).forEach((inner, index) => {
            const other = argumentsOfType(part).at(index);
            if (other) compare(other, inner, depth - 1);
          });
        }
      }
    }
  };
  for (const file of program.getSourceFiles()) {
    if (!project.isOwn(file) || (file !== home && !graph.dependsOn(file, home))) continue;
    walkSyntax(file, (node) => {
      const expected =
        ts.isExpression(node) && !ts.isLiteralExpression(node) ? checker.getContextualType(node) : undefined;
      if (expected) compare(checker.getTypeAtLocation(node), expected, 2);
      return !ts.isTypeNode(node);
    });
  }
  return passed;
}
