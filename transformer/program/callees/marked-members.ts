// The members of classes, in the project and in its packages, that a marker or `@frozen` says something of.
import type TS from "typescript";
import { isIteratorGenerator } from "../../markers/shapes";
import { ts } from "../../typescript";
import type { FrozenClasses } from "../promises/frozen";
import { recordOn, type WithPackages } from "../publish/packages";

export class MarkedMembers {
  private marked: TS.ClassElement[] | undefined;
  private final: TS.ClassElement[] | undefined;
  private names: Record<"methods" | "accessors", Set<string>> | undefined;

  constructor(
    private readonly project: WithPackages,
    private readonly frozen: FrozenClasses,
  ) {}

  in(file: TS.SourceFile): TS.ClassElement[] {
    const { project } = this;
    return (
      project.isOwn(file) ? [...project.markersOf(file).declarations.keys()] : project.packages.publishedMembers(file)
    )
      .filter(ts.isClassElement)
      .filter((member) => (member.name && !ts.isComputedPropertyName(member.name)) || isIteratorGenerator(member));
  }

  private get all(): TS.ClassElement[] {
    return (this.marked ??= [...this.project.markedFiles].flatMap((file) => this.in(file)));
  }

  /** The public ones marked `always`, which nothing may override. */
  get finals(): TS.ClassElement[] {
    return (this.final ??= this.all.filter((member) => {
      const file = member.getSourceFile();
      const policy = this.project.isOwn(file)
        ? this.project.markersOf(file).declarations.get(member)
        : recordOn(member)?.record;
      return policy?.inline === "always" && !ts.isPrivateIdentifier(member.name as TS.Node);
    }));
  }

  /** A quick test, ahead of asking the checker about each `point.x`. */
  includes(name: string, form: "method" | "get" | "set"): boolean {
    if (!this.names) {
      const members = [...this.all, ...[...this.frozen.all].flatMap((owner) => this.frozen.membersOf(owner))];
      const namesOf = (some: TS.NamedDeclaration[]): Set<string> =>
        new Set(some.map(({ name }) => (name as TS.Identifier).text));
      this.names = {
        methods: namesOf(members.filter(ts.isMethodDeclaration)),
        accessors: namesOf(members.filter(ts.isAccessor)),
      };
    }
    return this.names[form === "method" ? "methods" : "accessors"].has(name);
  }
}
