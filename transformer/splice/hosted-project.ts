// A project inside a bundle, where the host has a say in which code may be copied.
import type TS from "typescript";
import type { Callee } from "../inline/callee";
import type { Module, Variable } from "../ir/variables";
import { cached } from "../memo";
import type { Settings } from "../options";
import { LinkTables, type LinkTable } from "../program/link/links";
import { Project, type ClassRenaming } from "../program/project";
import { Packages } from "../program/publish/packages";
import { because } from "../reasons";
import { ts } from "../typescript";

export interface Limits {
  followsTsconfig: boolean;
  mayAssignFieldsOfJavaScript(file: TS.SourceFile): boolean;
  renamesClasses: ClassRenaming | undefined;
  /** Why nothing may be copied from a source file. It is in the program only for its types and its markers. */
  whyWithheld(file: TS.SourceFile): string | undefined;
  /** The project whose options decide a file's hidden exports, if that is another one. */
  linkingProjectOf(file: TS.SourceFile): Project | undefined;
  keepsLinksOf(file: TS.SourceFile): boolean;
}

export class HostedProject extends Project {
  override readonly links: LinkTables = new SharedLinks(this);
  override readonly packages: Packages = new PackagesAndWithheldFiles(this);
  private everyMarked: Set<TS.SourceFile> | undefined;

  constructor(
    program: TS.Program,
    settings: Settings,
    readonly limits: Limits,
  ) {
    super(program, settings);
  }

  override get isHosted(): boolean {
    return true;
  }

  override get followsTsconfig(): boolean {
    return this.limits.followsTsconfig;
  }

  override mayAssignFieldsOfJavaScript(file: TS.SourceFile): boolean {
    return this.limits.mayAssignFieldsOfJavaScript(file);
  }

  override get renamesClasses(): ClassRenaming | undefined {
    return this.limits.renamesClasses;
  }

  override get hasWithheldFiles(): boolean {
    return this.program.getSourceFiles().some((file) => super.isOwn(file) && !this.isOwn(file));
  }

  override keepsLinksOf(file: TS.SourceFile): boolean {
    return this.limits.keepsLinksOf(file);
  }

  override isOwn(file: TS.SourceFile): boolean {
    return super.isOwn(file) && this.limits.whyWithheld(file) === undefined;
  }

  override settingsOf(file: TS.SourceFile): Settings {
    return (this.limits.linkingProjectOf(file) ?? this).settings;
  }

  override get markedFiles(): Set<TS.SourceFile> {
    const isMarked = (file: TS.SourceFile): boolean =>
      this.limits.whyWithheld(file) !== undefined && this.markersOf(file).declarations.size > 0;
    return (this.everyMarked ??= new Set([...super.markedFiles, ...this.program.getSourceFiles().filter(isMarked)]));
  }
}

/** A withheld file is like a package that publishes its markers and no bodies. */
class PackagesAndWithheldFiles extends Packages {
  constructor(private readonly hosted: HostedProject) {
    super(hosted);
  }

  override publishedMembers(file: TS.SourceFile): TS.Node[] {
    if (this.hosted.limits.whyWithheld(file) === undefined) return super.publishedMembers(file);
    return [...this.hosted.markersOf(file).declarations.keys()].filter(ts.isClassElement);
  }

  override calleeOf(symbol: TS.Symbol): Callee {
    const file = symbol.valueDeclaration?.getSourceFile();
    const why = file && this.hosted.limits.whyWithheld(file);
    if (!file || why === undefined) return super.calleeOf(symbol);
    const { declarations } = this.hosted.markersOf(file);
    const inline = symbol.declarations?.map((node) => declarations.get(node)).find((found) => found)?.inline;
    // No declaration is named: the file is a stand-in that nobody can open.
    return { name: symbol.name, policy: { inline }, obstacle: because("noBody", why), isFromPackage: true };
  }
}

/** A caller must import exactly the links that the callee's own project defines. */
class SharedLinks extends LinkTables {
  private readonly borrowed = new Map<Module, LinkTable>();

  constructor(private readonly hosted: HostedProject) {
    super(hosted);
  }

  override idOf(file: TS.SourceFile): string {
    return this.hosted.limits.linkingProjectOf(file)?.links.idOf(file) ?? super.idOf(file);
  }

  /** Svelte refuses `export { count }` for state that is assigned or derived. */
  override isStaleAsExport(variable: Variable): boolean {
    return (!!variable.isReactive && variable.exportName === undefined) || super.isStaleAsExport(variable);
  }

  override tableOf(module: Module): LinkTable {
    const owner = this.hosted.limits.linkingProjectOf(module.file);
    if (!owner) return super.tableOf(module);
    return cached(this.borrowed, module, () => {
      // The projects share the file's syntax, and each has variables of its own for it.
      const table = owner.links.tableOf(owner.moduleOf(module.file));
      const ours = (variable: Variable): Variable => module.variables.get(variable.declaration as TS.Node) ?? variable;
      return {
        ...table,
        links: new Map([...table.links].map(([name, link]) => [name, { ...link, variable: ours(link.variable) }])),
        hidden: new Set([...table.hidden].map(ours)),
      };
    });
  }
}
