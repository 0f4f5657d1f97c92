// A caller that is not rebuilt cannot notice a new subclass, so overriding another file's `always` method is an error too.
import type TS from "typescript";
import { inherits } from "../callee/overrides";
import type { Module } from "../ir/variables";
import type { Project } from "../project";
import { recordOn } from "../publish/packages";
import { hasModifier, ts } from "../typescript";
import { placeOf, problemAt, type Problem } from "./reasons";

export function overridingProblems(project: Project, module: Module): Problem[] {
  const problems: Problem[] = [];
  for (const member of module.functions.keys()) {
    if (!ts.isClassElement(member) || !ts.isClassLike(member.parent) || !member.parent.heritageClauses) continue;
    if (!member.name || !ts.isIdentifier(member.name) || hasModifier(member, ts.SyntaxKind.StaticKeyword)) continue;
    const owner = member.parent;
    const final = project.resolver.methods
      .markedMembers(member.name.text)
      .find(
        (other) =>
          other.getSourceFile() !== module.file &&
          isFinal(project, other) &&
          inherits(project.checker, owner, other.parent as TS.ClassLikeDeclaration),
      );
    if (!final) continue;
    const message = `'${member.name.text}' overrides a method marked '@inline always', whose calls run the base class's body. Remove the override or that marker.`;
    problems.push({
      ...problemAt(member, "overridden", message),
      related: { place: placeOf(final), message: "It is declared here." },
    });
  }
  return problems;
}

function isFinal(project: Project, member: TS.Node): boolean {
  const file = member.getSourceFile();
  const inline = project.isOwn(file)
    ? project.markersOf(file).declarations.get(member)?.inline
    : recordOn(member)?.record?.inline;
  return inline === "always" && !hasModifier(member, ts.SyntaxKind.StaticKeyword);
}
