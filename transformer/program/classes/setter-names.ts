// The names that some subclass of the project may give a setter.
import type TS from "typescript";
import { cached } from "../../memo";
import { baseClassOf, isDecorated, ts, walkSyntax } from "../../typescript";
import type { Sources } from "../sources";

const setters = new WeakMap<Sources, Set<string>>();

export function setterNamesIn(project: Sources): Set<string> {
  return cached(setters, project, () => {
    const found = new Set<string>();
    const note = (node: TS.Node): void => {
      for (const member of ts.isClassLike(node) && baseClassOf(node) ? node.members : []) {
        const mayBeSetter =
          ts.isAccessor(member) || ts.isAutoAccessorPropertyDeclaration(member) || isDecorated(member);
        if (mayBeSetter && member.name && "text" in member.name) found.add(member.name.text);
      }
    };
    for (const file of project.program.getSourceFiles())
      if (project.isOwn(file) && file.text.includes("extends")) walkSyntax(file, note);
    return found;
  });
}
