// Which links a module defines. That follows from its own text and imports alone, never from who calls it.
import path from "node:path";
import type TS from "typescript";
import type { Callee } from "../../inline/callee";
import { LARGEST_AUTOMATIC } from "../../inline/cost";
import { summaryOf, type FreeUse } from "../../inline/summary";
import { reference } from "../../ir/build";
import type * as IR from "../../ir/nodes";
import { isClientOnly, isDeclaredInlinable, type Policy } from "../../ir/policy";
import { isTargetOf } from "../../ir/timing";
import type { Module, Variable } from "../../ir/variables";
import { namesBehindFlags } from "../../later-tools/build-flags";
import { linksAllowedIn } from "../../later-tools/exports";
import { cached } from "../../memo";
import { relativePath, ts } from "../../typescript";
import { classSyntaxOf, usesOwnConstructor } from "../callees/class-parts";
import { isVariable, type WithResolver } from "../callees/resolve";
import { isExported } from "../exported";
import { asksForAll, settingsInPackages } from "../packages/in-place";
import { isPlanned } from "../plan/planned";
import { PublicationPlan } from "../publish/plan";
import { assignedToExports, exportsOf, type Exports } from "./common-js";
import { Members } from "./members";
import { hiddenPropertyName, linkName, type LinkKind } from "./names";
import { packageOf } from "./package-json";
import { isRepeatable } from "./specifiers";

export interface Link {
  name: string;
  kind: LinkKind;
  variable: Variable;
  /** Clients of the package may import it. */
  isPublished: boolean;
}

export interface LinkTable {
  links: Map<string, Link>;
  /** The private variables of namespaces that get a hidden property. */
  hidden: Set<Variable>;
}

export class LinkTables {
  private readonly tables = new Map<Module, LinkTable>();
  private readonly plans = new Map<Module, PublicationPlan>();
  private readonly allowed = new Map<TS.SourceFile, ReturnType<typeof linksAllowedIn>>();
  private readonly ids = new Map<TS.SourceFile, string>();

  constructor(private readonly project: WithResolver) {}

  planOf(module: Module): PublicationPlan {
    return cached(this.plans, module, () => new PublicationPlan(module, this.project));
  }

  /** The package's name and the file's path in it, which stay the same from one version and one format to the next. */
  idOf(file: TS.SourceFile): string {
    return cached(this.ids, file, () => {
      const { rootDir, configFilePath } = this.project.options;
      const { name = "", directory } = packageOf(file.fileName);
      const root =
        (this.project.installed.fileOf(file) ? undefined : rootDir) ??
        directory ??
        (typeof configFilePath === "string" ? path.dirname(configFilePath) : "");
      return `${name}/${relativePath(root, file.fileName).replace(/\.\w+$/, "")}`;
    });
  }

  nameOf(kind: LinkKind, variable: Variable): string {
    return linkName(kind, variable.name, this.idOf((variable.module as Module).file));
  }

  /** The name of a link, if the variable's module defines it. */
  find(kind: LinkKind, variable: Variable): string | undefined {
    const name = this.nameOf(kind, variable);
    return this.tableOf(variable.module as Module).links.has(name) ? name : undefined;
  }

  /** The property of its namespace through which a variable is reached from outside. */
  propertyOf(variable: Variable): string {
    const block = variable.container?.origin as TS.ModuleDeclaration;
    const blocks = this.project.checker
      .getSymbolAtLocation(block.name)
      ?.declarations?.filter(ts.isModuleDeclaration) ?? [block];
    return variable.exportName !== undefined && !isClientOnly(variable.policy)
      ? variable.name
      : hiddenPropertyName(variable.name, blocks.indexOf(block));
  }

  /** The link through which a published body reaches a top-level variable. It may be another module's. */
  publishedLinkTo(variable: Variable): Link {
    const entity = this.project.resolver.behind(variable);
    const behind = entity && isVariable(entity) ? entity : undefined;
    if (behind && behind !== variable && behind.policy?.usableFromInline) return this.publishedLinkTo(behind);
    const use = reference(variable);
    const policy = behind?.policy ?? this.project.resolver.calleeOf(use, false)?.policy;
    // Node's ES modules see only the first value of a CommonJS export, so what can change is read through a function.
    const isLive = entity ? !this.project.resolver.isStable(use) : variable.imported?.path.length !== 0;
    const kind = isClientOnly(policy) ? "declared only" : isLive ? "cell" : "alias";
    return { name: this.nameOf(kind, variable), kind, variable, isPublished: true };
  }

  tableOf(module: Module): LinkTable {
    return cached(this.tables, module, () => {
      const table: LinkTable = { links: new Map(), hidden: new Set() };
      if (this.project.installed.fileOf(module.file)) {
        if (this.project.installed.mayGainLinks(module.file)) this.addOwnLinks(module, table);
        return this.withoutSlowAliases(table);
      }
      if (module.isCommonJs) {
        if (!this.project.publishes && exportsOf(module, this.project)) this.addOwnLinks(module, table);
        return this.withoutSlowAliases(table);
      }
      const canExport =
        !module.isScript && !module.file.statements.some((node) => ts.isExportAssignment(node) && node.isExportEquals);
      const symbol = this.project.checker.getSymbolAtLocation(module.file);
      if (!canExport || !symbol?.exports?.size) return table;
      this.addOwnLinks(module, table);
      for (const variable of this.planOf(module).reachedVariables()) {
        const link = this.publishedLinkTo(enterNamespaces(variable, table));
        if (link.variable.module === module) table.links.set(link.name, link);
      }
      return this.withoutSlowAliases(table);
    });
  }

  /** Exporting a variable slows its writes, so one that has a cell is read through that too. */
  private withoutSlowAliases(table: LinkTable): LinkTable {
    for (const { kind, name, variable, isPublished } of table.links.values())
      if (kind === "alias" && !isPublished && table.links.has(this.nameOf("cell", variable))) table.links.delete(name);
    return table;
  }

  /** Links for the project's other files, for each body that they may copy without a marker on the call. */
  private addOwnLinks(module: Module, table: LinkTable): void {
    const members = new Members(module, this.project);
    const bodies = new Set<IR.FunctionNode>();
    const offer = (body: IR.FunctionNode, inline: Policy["inline"], isEntry: boolean): void => {
      if (bodies.has(body) || !this.mayBeCopied(body, inline, isEntry)) return;
      if (inline === "always" || !members.usesScratch(body)) bodies.add(body);
    };
    const owners = new Set<Variable>();
    const offerMembersOf = (variable: Variable): void => {
      if (owners.has(variable)) return;
      owners.add(variable);
      const before = bodies.size;
      for (const { body, inline } of members.of(variable)) offer(body, inline, true);
      // A copy of `new this.constructor(...)` names the class.
      const syntax = bodies.size > before && classSyntaxOf(variable);
      if (syntax && usesOwnConstructor(syntax))
        this.addOwnLink({ node: reference(variable), parent: module.root }, table);
    };
    // No type says which functions of a package can be reached.
    const isInstalled = !!this.project.installed.fileOf(module.file);
    const assigned = module.isCommonJs
      ? assignedToExports(module, exportsOf(module, this.project) as Exports)
      : undefined;
    for (const body of isInstalled
      ? module.functions.values()
      : [...reachableFunctions(module), ...(assigned?.functions ?? [])])
      offer(body, body.policy?.inline, true);
    if (!isInstalled) (assigned?.variables ?? members.offered).forEach(offerMembersOf);

    const offerCallee = (callee: Callee | undefined, marker: Policy["inline"]): void => {
      if (!isInstalled && callee?.body && callee.declaration?.getSourceFile() === module.file)
        offer(callee.body, marker ?? callee.policy.inline, false);
    };
    for (const body of bodies) {
      // A hidden export would keep in the bundle what only `if (__DEV__)` uses.
      const unshipped = body.policy?.inline || isDeclaredInlinable(body.policy) ? undefined : namesBehindFlags(body);
      for (const use of summaryOf(body).free) {
        if (use.node.variable.module !== module || unshipped?.has(use.node)) continue;
        const call = use.parent.kind === "Call" && use.parent.callee === use.node ? use.parent : undefined;
        const callee = call && this.project.resolver.calleeOf(use.node, false);
        offerCallee(callee, call?.marker);
        if (!callee?.body || (call?.marker ?? callee.policy.inline) !== "always") this.addOwnLink(use, table);
        // No bundler shakes out the unused links of CommonJS, so there it takes a plan to go so far.
        if (!call && (!module.isCommonJs || this.project.settings.planned?.isAlone)) offerMembersOf(use.node.variable);
      }
      // A method may be reached from another, through `this` or its class.
      for (const { callee, marker } of summaryOf(body).calls)
        if (callee.kind === "Member") offerCallee(this.project.resolver.calleeOf(callee, !!marker), marker);
    }
  }

  private addOwnLink({ node, parent }: FreeUse, table: LinkTable): void {
    if (this.project.resolver.constantOf(node) || isClientOnly(node.variable.policy)) return;
    const variable = enterNamespaces(node.variable, table);
    // A copy names the variable behind a package's import, and no export can reach into a wrapper.
    if (variable.wrapper || (variable.imported && this.project.installed.homeOf(variable))) return;
    const needsCell = (variable === node.variable && isTargetOf(parent, node)) || this.isStaleAsExport(variable);
    const isReachable = variable.exportName !== undefined || this.isImportedByCallers(variable);
    if (isReachable && !needsCell) return;
    if (variable.imported && isClientOnly(this.project.resolver.calleeOf(node, false)?.policy)) return;
    const kind = needsCell ? "cell" : "alias";
    const name = this.nameOf(kind, variable);
    table.links.set(name, { name, kind, variable, isPublished: false });
  }

  /** A caller imports the third module itself, unless it would get another, or a cycle would run modules out of order. */
  private isImportedByCallers({ imported }: Variable): boolean {
    const { graph } = this.project;
    return (
      !!imported &&
      !graph.isInCycle(imported.gateway.importer) &&
      isRepeatable(this.project, graph.edgeOf(imported.gateway))
    );
  }

  /**
   * For CommonJS, TypeScript copies `export { x }` to a property. That misses some assignments, as in `for (x of list)`,
   * and gives undefined where reading x too early would throw.
   */
  isStaleAsExport({ isMutable, isFixed, kind, module, declaration }: Variable): boolean {
    if (kind === "import" || this.project.emitsEsm((module as Module).file)) return false;
    if (kind === "function" || kind === "namespace" || kind === "enum") return isMutable;
    return (
      (isMutable || isFixed) && !(ts.getCombinedModifierFlags(declaration as TS.Declaration) & ts.ModifierFlags.Export)
    );
  }

  private mayBeCopied(body: IR.FunctionNode, inline: Policy["inline"], isEntry: boolean): boolean {
    const { settings, installed } = this.project;
    const { planned, optimize } = settings;
    const file = (body.origin as TS.Node).getSourceFile();
    const isInstalled = !!installed.fileOf(file);
    const allowed = cached(this.allowed, file, () => linksAllowedIn(file, this.project.isHosted && !isInstalled));
    const isListed = allowed === "any" && isPlanned(this.project, "callees", body.origin);
    const auto = isInstalled
      ? (isListed || asksForAll(settings)) && settingsInPackages(settings).auto
      : allowed === "any" && (!planned?.isAlone || isListed || body.form === "field") && settings.auto;
    if (isClientOnly(body.policy)) return true;
    if (body.policy?.specialize && optimize === "speed") {
      const { copyObstacle, fileObstacle } = summaryOf(body);
      return !copyObstacle && !fileObstacle;
    }
    const isHinted = inline === "optimized" || isDeclaredInlinable(body.policy);
    if (inline === "never" || (inline !== "always" && !isHinted && !auto)) return false;
    const { frameObstacle, pasteObstacle, fileObstacle, shapeObstacle, size } = summaryOf(body);
    // The optimiser resolves `super` in a known class.
    const isLifted = frameObstacle?.cause?.kind === ts.SyntaxKind.SuperKeyword;
    if ((frameObstacle && !isLifted) || pasteObstacle || fileObstacle) return false;
    if ((shapeObstacle || allowed === "always") && inline !== "always") return false;
    if (inline === "always" || (auto === "all" && optimize !== "none")) return true;
    return (optimize === "speed" || !isEntry) && (isHinted || isListed || (auto === true && size <= LARGEST_AUTOMATIC));
  }
}

/** The top-level variable through which `variable` is reached, noting the hidden properties on the way. */
function enterNamespaces(variable: Variable, table: LinkTable): Variable {
  for (; variable.container; variable = variable.container.variable) {
    if (variable.exportName === undefined) table.hidden.add(variable);
  }
  return variable;
}

/** The functions that another file can call by name, and the `always` methods that it may call on an instance. */
function reachableFunctions(module: Module): IR.FunctionNode[] {
  const functions: IR.FunctionNode[] = [];
  for (const variable of module.variables.values()) {
    let value = isExported(variable) ? variable.initializer : undefined;
    if (value?.kind === "Identifier") value = value.variable.module === module ? value.variable.initializer : undefined;
    if (value?.kind === "Function") functions.push(value);
  }
  for (const [node, body] of module.functions) {
    if (!ts.isClassElement(node) || !ts.isClassLike(node.parent) || !node.name || ts.isPrivateIdentifier(node.name))
      continue;
    if (body.policy?.inline === "always") functions.push(body);
  }
  return functions;
}
