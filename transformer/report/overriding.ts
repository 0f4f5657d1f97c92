// A caller that is not rebuilt cannot notice a new subclass, so replacing another file's `always` method is an error too.
import type TS from "typescript";
import { findReplacement } from "../program/callees/overrides";
import type { Project } from "../program/project";
import { hasModifier, ts } from "../typescript";
import { placeOf, problemAt, type Problem } from "../reasons";

export function overridingProblems(project: Project, file: TS.SourceFile): Problem[] {
  return project.resolver.methods.finalMembers().flatMap((method) => {
    if (method.getSourceFile() === file || !ts.isClassLike(method.parent)) return [];
    // A call names a static method's class, so a subclass may have its own.
    const isStatic = hasModifier(method, ts.SyntaxKind.StaticKeyword);
    const rival = findReplacement(project, method, { isStatic, includesSubclasses: !isStatic }, [file]);
    if (!rival) return [];
    const message = `This replaces '${method.name?.getText()}', which is marked '@inline always': its calls would run the original body. Remove this or that marker.`;
    return [
      {
        ...problemAt(rival, "overridden", message),
        related: { place: placeOf(method), message: "It is declared here." },
      },
    ];
  });
}
