// Under `"sideEffects": ["*.css"]` a bundler skips a module whose exports nobody uses, and its stylesheets with it.
// So a caller that no longer calls `cls` must still seem to use it:
//
//   import { cls as __inline_keep1 } from "./button";
//   globalThis.__inline_keep?.(__inline_keep1);
import path from "node:path";
import type TS from "typescript";
import { cached } from "../memo";
import { specifierOf } from "../program/link/graph";
import { deniesSideEffects } from "../program/link/package-json";
import type { Project } from "../program/project";
import { isErased, runsCodeWhenDefined, symbolAt, ts, unwrap } from "../typescript";

/** Which modules the host leaves out when none of their exports is used. */
export type Skipping = "none" | "declared" | "any";

export const KEEP = "__inline_keep";

const EMPTY_CONTAINER = /^(Map|Set|WeakMap|WeakSet|(Big)?(Int|Uint|Float)\d+Array)$/;

export class KeptModules {
  private readonly declarations = new Map<string, unknown>();
  private withEffects: Set<TS.SourceFile> | undefined;

  constructor(
    private readonly project: Project,
    private readonly skipping: Skipping,
  ) {}

  /** Whether a bare import of the file does nothing. esbuild warns of one. */
  isSkipped(file: TS.SourceFile | undefined): boolean {
    return !!file && this.mayBeSkipped(file) && !this.hasEffects(file);
  }

  /** Whether the module that declares an imported name would lose its effects if the name were unused. */
  needsUseOf(name: TS.Node): boolean {
    if (this.skipping === "none") return false;
    const { resolver, checker } = this.project;
    const file = symbolAt(checker, name)?.valueDeclaration?.getSourceFile();
    const hasSymbol = !resolver.isClientOnly(resolver.entityOfSymbol(checker.getSymbolAtLocation(name)));
    return !!file && hasSymbol && this.mayBeSkipped(file) && this.hasEffects(file);
  }

  /** The same for a file of a listed package, which only its manifest can clear. */
  mayLoseEffects(file: TS.SourceFile): boolean {
    return this.mayBeSkipped(file) && this.declaredEffects(path.dirname(file.fileName)) !== false;
  }

  private mayBeSkipped({ fileName }: TS.SourceFile): boolean {
    if (this.skipping !== "declared") return this.skipping === "any";
    return (this.declaredEffects(path.dirname(fileName)) ?? true) !== true;
  }

  private declaredEffects(directory: string): unknown {
    return cached(this.declarations, directory, () => {
      const manifest = path.join(directory, "package.json");
      const { config } = ts.sys.fileExists(manifest) ? ts.readConfigFile(manifest, ts.sys.readFile) : { config: {} };
      const isLast = config?.name !== undefined || path.dirname(directory) === directory;
      if (deniesSideEffects(config?.sideEffects)) return false;
      return config?.sideEffects ?? (isLast ? undefined : this.declaredEffects(path.dirname(directory)));
    });
  }

  /** Whether running the file, or one that it imports, may do more than define things. */
  private hasEffects(file: TS.SourceFile): boolean {
    const { graph } = this.project;
    this.withEffects ??= graph.gather((member, found) => {
      if (!this.project.isOwn(member)) return this.declaredEffects(path.dirname(member.fileName)) !== false;
      return member.statements.some((statement) => {
        const specifier = specifierOf(statement);
        if (!specifier) return !onlyDefines(statement);
        const target = graph.targetOf(specifier, member);
        return !target || found.has(target);
      });
    });
    return this.withEffects.has(file);
  }
}

function onlyDefines(statement: TS.Statement): boolean {
  if (isErased(statement) || ts.isFunctionDeclaration(statement) || ts.isExportDeclaration(statement)) return true;
  if (ts.isClassDeclaration(statement)) return !runsCodeWhenDefined(statement);
  if (ts.isEnumDeclaration(statement)) return statement.members.every(({ initializer }) => isData(initializer));
  if (ts.isExportAssignment(statement)) return isData(statement.expression);
  return (
    ts.isVariableStatement(statement) &&
    statement.declarationList.declarations.every(
      ({ name, initializer }) => ts.isIdentifier(name) && isData(initializer),
    )
  );
}

function isData(written: TS.Expression | undefined): boolean {
  const node = written && unwrap(written);
  if (!node || ts.isToken(node) || ts.isFunctionLike(node)) return true;
  if (ts.isArrayLiteralExpression(node)) return node.elements.every(isData);
  if (ts.isObjectLiteralExpression(node))
    return node.properties.every(
      (part) => ts.isPropertyAssignment(part) && !ts.isComputedPropertyName(part.name) && isData(part.initializer),
    );
  if (ts.isPrefixUnaryExpression(node)) return ts.isLiteralExpression(node.operand);
  if (ts.isBinaryExpression(node)) return ts.isLiteralExpression(node.left) && ts.isLiteralExpression(node.right);
  return (
    ts.isNewExpression(node) &&
    ts.isIdentifier(node.expression) &&
    EMPTY_CONTAINER.test(node.expression.text) &&
    (node.arguments ?? []).every((argument) => !ts.isIdentifier(argument) && isData(argument))
  );
}
