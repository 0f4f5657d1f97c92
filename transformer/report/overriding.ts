// A caller that is not rebuilt cannot notice a new subclass, so replacing another file's `always` method is an error too.
import type TS from "typescript";
import { isStatic, usesOwnConstructor } from "../program/callees/class-parts";
import { findReplacement, findSubclass } from "../program/promises/overrides";
import type { Project } from "../program/project";
import { placeOf, problemAt, type Problem } from "../reasons";
import { ts } from "../typescript";
import { rivalsOf } from "../program/promises/frozen";

export function overridingProblems(project: Project, file: TS.SourceFile): Problem[] {
  return [...alwaysProblems(project, file), ...frozenProblems(project, file)];
}

function frozenProblems(project: Project, file: TS.SourceFile): Problem[] {
  const { frozen } = project.resolver.classes;
  const problems = new Map<TS.Node, Problem>();
  // A class that the plan froze is no longer frozen once something replaces a member.
  for (const owner of [...frozen.all].filter((each) => !frozen.isPlanned(each))) {
    const report = (rival: TS.Node | undefined, member: TS.Node, name: string | undefined): void => {
      if (!rival || problems.has(rival)) return;
      const message = `This replaces '${name}' of the frozen class '${owner.name?.text ?? "class"}': its uses would still mean the original. Remove this, or do not freeze the class.`;
      problems.set(rival, {
        ...problemAt(rival, "overridden", message),
        related: { place: placeOf(member), message: "It is declared here." },
      });
    };
    for (const [rival, member] of rivalsOf(project, owner, [file])) report(rival, member, member.name?.getText());
    const home = owner.getSourceFile();
    const entry = frozen.installedEntryOf(owner);
    const installed = entry === undefined ? undefined : project.installed.frozenClassOf(entry);
    if (installed?.isFinal ?? (!project.publishes && usesOwnConstructor(owner) && !findSubclass(project, owner, home)))
      report(findSubclass(project, owner, file), owner, "constructor");
  }
  return [...problems.values()];
}

function alwaysProblems(project: Project, file: TS.SourceFile): Problem[] {
  return project.resolver.methods.marked.finals.flatMap((method) => {
    if (method.getSourceFile() === file || !ts.isClassLike(method.parent)) return [];
    // A call names a static method's class, so a subclass may have its own.
    const search = { isStatic: isStatic(method), includesSubclasses: !isStatic(method) };
    const rival = findReplacement(project, method, search, [file]);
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
