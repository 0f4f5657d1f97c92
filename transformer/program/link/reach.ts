// Whether, and how, one file can get at a name that a copied body uses.
import type TS from "typescript";
import { builtinName, isBuiltin } from "../../analysis/builtins";
import type { Callee } from "../../inline/callee";
import { canName, type Site } from "../../inline/site";
import { sloppyReason, summaryOf } from "../../inline/summary";
import { reference } from "../../ir/build";
import type * as IR from "../../ir/nodes";
import { isTargetOf } from "../../ir/timing";
import { rootObjectOf, walk } from "../../ir/traverse";
import { globalVariable, type Module, type Variable } from "../../ir/variables";
import { requireBehind } from "../../lift/common-js";
import { obstacleToEmitting } from "../../lower/obstacles";
import { cached } from "../../memo";
import { because, type Reason } from "../../reasons";
import { requiredValueOf } from "../callees/required";
import { isVariable } from "../callees/resolve";
import type { Loaded } from "../model/loader";
import { isThing } from "../model/values";
import { importFromFile, importOfLink, whyPrivate, type InstalledImport } from "../packages/access";
import type { Project } from "../project";
import { prologueOf, specifierOfLoaded } from "./common-js";
import type { Edge, Route } from "./graph";
import { loadsSameModule, specifierFor } from "./specifiers";

export interface ImportAccess {
  kind: "import";
  specifier: string;
  /** The file's own import, right after which the new one is safe. */
  after: Edge;
  target?: TS.SourceFile;
  path: string[];
  /** The export is a function whose result has the variable as its `value`. */
  isCell?: boolean;
}

/** A link of a CommonJS file, from another. */
export interface RequireAccess {
  kind: "require";
  specifier: string;
  home: TS.SourceFile;
  key: string;
  /** Its value may change, so it is read where it is used. */
  isLive: boolean;
}

export type Access =
  | { kind: "direct" }
  | { kind: "constant"; value: IR.Literal }
  | { kind: "own"; variable: Variable }
  | { kind: "globalThis" }
  | { kind: "property"; owner: Variable; key: string }
  | { kind: "copy"; callee: Callee }
  | { kind: "table"; elements: IR.Literal[] }
  | { kind: "none"; reason: Reason }
  | RequireAccess
  | ImportAccess;

const DIRECT: Access = { kind: "direct" };
export type Name = IR.Identifier | IR.Member;

export class Reach {
  private readonly imports = new Map<Variable, Map<boolean, ImportAccess | undefined>>();
  private readonly installedImports = new Map<Variable, InstalledImport | undefined>();
  private readonly sameNames = new Map<Variable, Variable | undefined>();
  private readonly copyObstacles = new Map<IR.FunctionNode, Reason | undefined>();

  constructor(
    private readonly project: Project,
    private readonly module: Module,
  ) {}

  /** The first name in an expansion that cannot be reached. With `mustBeFree`, also one that costs an import. */
  obstacleIn(
    root: IR.Node,
    { namespaces, classes }: Pick<Site, "namespaces" | "classes">,
    mustBeFree = false,
  ): Reason | undefined {
    let obstacle: Reason | undefined;
    walk(root, (node, parent) => {
      // One with a wager will be gone, or its expansion taken back.
      if (node.kind === "PrivateName" && !node.wager && !canName(node, { classes })) {
        obstacle ??= because("unreachableName", `it uses '${node.name}', which only its class can`, node.origin);
      }
      obstacle ??= obstacleToEmitting(node, root, this.module, (file) => this.project.packages.isBody(file));
      if (obstacle || (node.kind !== "Identifier" && node.kind !== "Member")) return !obstacle;
      const access = this.accessTo(node, parent as IR.Node, namespaces);
      if (access.kind === "none") obstacle = access.reason;
      else if (mustBeFree && !["direct", "constant", "own"].includes(access.kind))
        obstacle = because("larger", "the expansion would need an import");
      return access.kind === "direct";
    });
    return obstacle;
  }

  accessTo(node: Name, parent: IR.Node, namespaces: TS.Node[]): Access {
    const root = rootObjectOf(node);
    if (root.kind !== "Identifier") return DIRECT;
    const { variable } = root;
    if (variable.kind === "global") return node === root ? this.accessToGlobal(root) : DIRECT;
    if (!variable.module && variable.kind !== "import") return DIRECT;

    if (this.project.installed.homeOf(variable))
      return this.accessInSameFile(node, variable, namespaces) ?? this.accessToInstalled(node, root, parent);

    const isVisible =
      variable.module === this.module && (!variable.container || namespaces.includes(variable.container.origin));
    const withoutSymbol =
      node !== root || variable.kind === "import" || !isVisible ? this.clientOnlyFunction(node) : undefined;
    if (withoutSymbol) return this.accessByCopy(withoutSymbol);
    const isWrite = isTargetOf(parent, node);
    if (isVisible) return (variable.kind === "import" && !isWrite && this.publishedConstant(node)) || DIRECT;
    const value = isWrite ? undefined : this.project.resolver.constantOf(node);
    if (value) return { kind: "constant", value };
    const [owner, key] = (node === root && !isWrite && builtinName(root)?.split(".")) || [];
    if (owner && !this.module.topLevel.has(owner)) return { kind: "property", owner: globalVariable(owner), key };
    // In a cycle, what the callee's module imports may be this file's own.
    const own = variable.kind === "import" ? this.project.resolver.entityOf(node) : undefined;
    if (own && isVariable(own) && own.module === this.module && !own.container && !isWrite)
      return { kind: "own", variable: own };
    if (node !== root) return DIRECT;

    const access = variable.container
      ? this.accessInNamespace(root, namespaces)
      : this.module.isCommonJs || variable.module?.isCommonJs
        ? this.accessAcrossCommonJs(root, isWrite)
        : this.importOf(variable, isWrite);
    if (access) return access;
    // Only a call cannot tell a copy from the original.
    const callee =
      parent.kind === "Call" && parent.callee === node ? this.project.resolver.calleeOf(node, false) : undefined;
    const copy =
      callee?.body?.isStrict === this.module.isStrict && !callee.obstacle && !callee.isFromPackage
        ? this.accessByCopy(callee)
        : undefined;
    return copy?.kind === "copy" ? copy : { kind: "none", reason: this.explain(root) };
  }

  private accessInSameFile(node: Name, variable: Variable, wrappers: TS.Node[]): Access | undefined {
    const isVisible = ({ module, wrapper }: Variable): boolean =>
      module === this.module && (!wrapper || wrappers.includes(wrapper));
    if (isVisible(variable)) return DIRECT;
    const outer = this.project.installed.analysis?.own.outerNames.get(variable);
    if (!outer || !isVisible(outer)) return undefined;
    return node.kind === "Identifier" ? { kind: "own", variable: outer } : DIRECT;
  }

  private accessToInstalled(node: Name, root: IR.Identifier, parent: IR.Node): Access {
    const { installed } = this.project;
    const isWrite = isTargetOf(parent, node);
    const value = isWrite ? undefined : installed.constantOf(node);
    if (value) return { kind: "constant", value };
    const isCalled = parent.kind === "Call" && parent.callee === node;
    const callee = isCalled ? installed.calleeOf(node) : undefined;
    const imported =
      (node !== root || !isWrite) &&
      !this.module.isScript &&
      cached(this.installedImports, root.variable, () => importOfLink(root.variable, this.module.file, this.project));
    if (imported) return node === root ? { kind: "import", ...imported } : DIRECT;
    const linked = this.importFromInstalledFile(root.variable, isWrite && node === root);
    if (linked) return node === root ? linked : DIRECT;
    const elements = node === root && installed.analysis?.bodies.tables.get(root.variable);
    // In a cycle this module's functions may run before its copy of the table is made.
    if (elements && !this.module.isScript && !this.project.graph.mayBeEnteredEarly(this.module.file))
      return { kind: "table", elements };
    // Only a call cannot tell a copy from the original.
    if (callee?.body?.isStrict && this.module.isStrict && !callee.body.receiver) return this.accessByCopy(callee);
    return node === root ? { kind: "none", reason: whyPrivate(root.variable, root.origin, installed) } : DIRECT;
  }

  /** For a top-level variable of a package that is optimised where it stands. */
  private importFromInstalledFile(variable: Variable, isWrite: boolean): ImportAccess | undefined {
    const { project, module } = this;
    const home = variable.module?.file;
    if (!home || variable.wrapper || module.isScript || !project.keepsLinksOf(home)) return undefined;
    return cached(
      cached(this.imports, variable, () => new Map()),
      isWrite,
      () => {
        const plain = isWrite ? undefined : (variable.exportName ?? project.links.find("alias", variable));
        const name = plain ?? project.links.find("cell", variable);
        const found = name && importFromFile(project.installed.fileOf(home) as Loaded, name, module.file, project);
        return found ? { kind: "import", ...found, isCell: plain === undefined } : undefined;
      },
    );
  }

  private accessToGlobal(node: IR.Identifier): Access {
    const { variable } = node;
    if (node.twin || this.module.isScript || !this.module.topLevel.has(variable.name)) return DIRECT;
    if (isBuiltin(variable) && variable.name !== "globalThis") return { kind: "globalThis" };
    const text = `it uses the global '${variable.name}', which a declaration in the calling file hides`;
    return { kind: "none", reason: because("unreachableName", text, node.origin, "Rename that declaration.") };
  }

  /** An `@inlinable` constant is written out wherever it is read, so that it needs no import either. */
  private publishedConstant(node: Name): Access | undefined {
    const { resolver, settings } = this.project;
    const entity = settings.optimize === "speed" ? resolver.entityOf(node) : undefined;
    const value = entity && !isVariable(entity) && this.project.packages.constantOf(entity);
    return value ? { kind: "constant", value } : undefined;
  }

  private clientOnlyFunction(node: Name): Callee | undefined {
    const { resolver } = this.project;
    return resolver.isClientOnly(resolver.entityOf(node)) ? resolver.calleeOf(node, false) : undefined;
  }

  private accessByCopy(callee: Callee): Access {
    const { body } = callee;
    if (!body) return { kind: "none", reason: callee.obstacle as Reason };
    const reason = cached(this.copyObstacles, body, () => {
      // A function that calls itself finds its own copy.
      this.copyObstacles.set(body, undefined);
      const { copyObstacle, fileObstacle, free, sloppyWrite } = summaryOf(body);
      if (sloppyWrite) return sloppyReason(sloppyWrite);
      const outerThis = free.find(({ node }) => node.variable.name === "this");
      if (outerThis) return because("needsOwnFrame", "it uses the 'this' of its module", outerThis.node.origin);
      return copyObstacle ?? fileObstacle ?? this.obstacleIn(body, { namespaces: [], classes: [] });
    });
    return reason ? { kind: "none", reason } : { kind: "copy", callee };
  }

  private accessInNamespace(node: IR.Identifier, namespaces: TS.Node[]): Access | undefined {
    const { variable } = node;
    const home = variable.module as Module;
    const isExposed =
      variable.exportName !== undefined ||
      home === this.module ||
      this.project.links.tableOf(home).hidden.has(variable);
    const owner = variable.container?.variable as Variable;
    const ownerAccess = this.accessTo({ kind: "Identifier", variable: owner, origin: node.origin }, node, namespaces);
    return isExposed && ownerAccess.kind !== "none"
      ? { kind: "property", owner, key: this.project.links.propertyOf(variable) }
      : undefined;
  }

  private accessAcrossCommonJs(use: IR.Identifier, isWrite: boolean): Access | undefined {
    const { project, module } = this;
    const { variable } = use;
    const home = variable.module;
    if (!home || project.graph.isInLoop(module.file) || project.graph.isInLoop(home.file)) return undefined;
    const own = isWrite ? undefined : cached(this.sameNames, variable, () => this.nameForSameAs(variable));
    if (own) return { kind: "own", variable: own };
    if (!module.isCommonJs || !home.isCommonJs) return undefined;
    const alias = isWrite ? undefined : project.links.find("alias", variable);
    const key = alias ?? project.links.find("cell", variable);
    const specifier = key && specifierOfLoaded(module, home.file, project);
    return specifier ? { kind: "require", specifier, home: home.file, key, isLive: !alias } : undefined;
  }

  /** A name that this file gives to the same class, function or object before any of its code runs. */
  private nameForSameAs(variable: Variable): Variable | undefined {
    const { project, module } = this;
    const value = project.models.ofProgram.valueOf(reference(variable));
    const prologue: (TS.Node | undefined)[] = prologueOf(module.file);
    const names = module.isCommonJs
      ? [...module.topLevel.values()].filter((each) => prologue.includes(requireBehind(each)?.parent.parent))
      : [];
    return isThing(value) ? names.find((each) => requiredValueOf(reference(each), project) === value) : undefined;
  }

  private importOf(variable: Variable, isWrite: boolean): ImportAccess | undefined {
    return cached(
      cached(this.imports, variable, () => new Map()),
      isWrite,
      () => {
        if (!variable.module) return this.importFromPackage(variable.symbol as TS.Symbol);
        const { links } = this.project;
        const home = variable.module.file;
        const fromHome = (name: string | undefined, isCell = false): ImportAccess | undefined =>
          name === undefined
            ? undefined
            : this.firstImport(({ last }) => (last.target === home ? [name] : undefined), isCell);
        // Node's ES modules see neither later values of a CommonJS export nor its default export as such.
        const isLossy =
          this.project.emitsEsm(this.module.file) &&
          !this.project.emitsEsm(home) &&
          ((variable.isMutable && !variable.imported) || variable.exportName === "default");
        if (isWrite || isLossy || links.isStaleAsExport(variable)) return fromHome(links.find("cell", variable), true);

        const { imported } = variable;
        const third = imported && this.project.graph.edgeOf(imported.gateway);
        const isSameModule = ({ last }: Route): boolean => !!third && loadsSameModule(this.project, last, third);
        return (
          (imported && this.firstImport((route) => (isSameModule(route) ? imported.path : undefined))) ??
          fromHome(variable.exportName ?? links.find("alias", variable)) ??
          fromHome(links.find("cell", variable), true)
        );
      },
    );
  }

  /** A package is entered only where the project enters it: its exports map may hide every other file. */
  private importFromPackage(symbol: TS.Symbol): ImportAccess | undefined {
    const { packages } = this.project;
    return this.firstImport(({ last: { target } }) =>
      target && !this.project.isOwn(target) ? packages.exportsOf(target).paths.get(symbol) : undefined,
    );
  }

  private firstImport(pathThrough: (route: Route) => string[] | undefined, isCell = false): ImportAccess | undefined {
    const { file, isScript } = this.module;
    if (isScript) return undefined;
    for (const route of this.project.graph.routesFrom(file)) {
      const path = pathThrough(route);
      const specifier = path && specifierFor(this.project, file, route);
      if (specifier) return { kind: "import", specifier, after: route.first, target: route.last.target, path, isCell };
    }
    return undefined;
  }

  private explain({ variable, origin }: IR.Identifier): Reason {
    const { name, module } = variable;
    const unreachable = (text: string, wayOut: string): Reason =>
      because("unreachableName", `it uses '${name}', ${text}`, origin, wayOut);
    if (!module)
      return unreachable(
        "which no import of this file gives access to",
        "Import the function from its own package, or mark the call /* @inline never */.",
      );
    if (module.isCommonJs || this.module.isCommonJs)
      return unreachable(
        "which no 'require' at the top of this file gives access to",
        "Require the function's file before any other statement, outside any cycle, or mark the call /* @inline never */.",
      );
    const isImported = [...this.project.graph.routesFrom(this.module.file)].some(
      ({ last }) => last.target === module.file,
    );
    if (isImported && variable.imported && !this.project.graph.isInCycle(module.file)) {
      return unreachable(
        "whose import may load another module when it is written in this file",
        "Export that name from the function's file, or mark the call /* @inline never */.",
      );
    }
    if (!isImported || variable.imported) {
      return unreachable(
        "and importing that here could change the order in which modules run",
        "Import the function from its own file, outside any import cycle, or mark the call /* @inline never */.",
      );
    }
    return unreachable(
      "which its module keeps to itself",
      "Put the marker on the function's declaration, so that its module exposes what the body needs.",
    );
  }
}
