// Reads what other packages published. A body is parsed and checked like any source; nothing in it is run.
import type TS from "typescript";
import { computeConstant } from "../../analysis/constants";
import type { Callee } from "../../inline/callee";
import { literal } from "../../ir/build";
import type * as IR from "../../ir/nodes";
import { createVariable, type Variable } from "../../ir/variables";
import { indexExports, seeThroughBundling, type ExportsIndex } from "../link/exports-index";
import { linkedName } from "../link/names";
import { packageOf } from "../link/package-json";
import { isClientOnly, type Policy } from "../../ir/policy";
import { cached } from "../../memo";
import type { WithGraph } from "../link/graph";
import { because } from "../../reasons";
import { ts, walkSyntax } from "../../typescript";
import { CLIENT_ONLY_FIELD, readRecord, type PublishedRecord, type Reading } from "./format";
import { parsePublished } from "./parse-body";

/** The record that follows a declaration's type, or opens the body of a class or a namespace. */
export function recordOn(declaration: TS.Node): Reading | undefined {
  const { text } = declaration.getSourceFile();
  const body = ts.isModuleDeclaration(declaration) ? declaration.body : undefined;
  const list = ts.isClassDeclaration(declaration)
    ? declaration.members
    : body && ts.isModuleBlock(body) && body.statements;
  if (list) {
    // The author's own comment may come first, on the line of the brace.
    const comments = [ts.getTrailingCommentRanges(text, list.pos), ts.getLeadingCommentRanges(text, list.pos)].flat();
    return comments.map((comment) => comment && readRecord(text, comment.pos)).find((reading) => reading);
  }
  const { type, initializer } = declaration as TS.VariableDeclaration;
  const last = type ?? initializer;
  const after = last && readRecord(text, last.end);
  // A variable has a second copy before its type, which is the one that API Extractor keeps.
  const before = last && ts.isVariableDeclaration(declaration) ? readRecord(text, last.pos) : undefined;
  return after?.fault ? after : (before ?? after);
}

/** A function that is merged with a namespace may have the namespace's record as well. */
function recordOf(symbol: TS.Symbol): Reading | undefined {
  return symbol.declarations?.map(recordOn).find((reading) => reading && !reading.record?.members);
}

export interface WithPackages extends WithGraph {
  readonly packages: Packages;
}

export class Packages {
  private readonly callees = new Map<TS.Symbol, Callee>();
  private readonly readings = new Map<TS.Symbol, Reading | undefined>();
  private readonly indexes = new Map<TS.SourceFile, ExportsIndex>();
  private readonly names = new Map<string, string>();
  /** The files made from published text, and the declaration that each came from. */
  private readonly bodies = new Map<TS.SourceFile, TS.Node>();
  private clientOnly: Set<string> | undefined;

  constructor(private readonly project: WithGraph) {}

  isBody(node: TS.Node): boolean {
    return this.bodies.has(node.getSourceFile());
  }

  /** A place that the user can open: for a node in a published body, its declaration. */
  visiblePlaceOf(node: TS.Node): TS.Node {
    return this.bodies.get(node.getSourceFile()) ?? node;
  }

  exportsOf(file: TS.SourceFile): ExportsIndex {
    return cached(this.indexes, file, () => indexExports(this.project.checker, file));
  }

  publishedMembers(file: TS.SourceFile): TS.Node[] {
    // Creating the checker is what sets each node's parent.
    void this.project.checker;
    const members: TS.Node[] = [];
    walkSyntax(file, (node) => {
      if (ts.isClassElement(node) && recordOn(node)) members.push(node);
      return !ts.isTypeNode(node);
    });
    return members;
  }

  /** Every name under which some module may export a function that has no symbol. */
  get clientOnlyNames(): Set<string> {
    if (this.clientOnly) return this.clientOnly;
    const { project } = this;
    const declaresOne = (file: TS.SourceFile): boolean =>
      project.isOwn(file)
        ? [...project.markersOf(file).declarations.values()].some(isClientOnly)
        : file.text.includes(CLIENT_ONLY_FIELD);
    const names = (this.clientOnly = new Set());
    if (![...project.markedFiles].some(declaresOne)) return names;
    for (const file of project.program.getSourceFiles().filter((each) => project.graph.seesMarkers(each))) {
      walkSyntax(file, (node) => {
        const isNamed = ts.isFunctionDeclaration(node) || ts.isVariableDeclaration(node) || ts.isExportSpecifier(node);
        if (isNamed && node.name && "text" in node.name) names.add(node.name.text);
        return !isNamed && !ts.isClassLike(node) && !ts.isInterfaceDeclaration(node);
      });
    }
    return names.add("default");
  }

  private read(given: TS.Symbol): Reading | undefined {
    const symbol = seeThroughBundling(this.project.checker, given);
    const file = symbol.valueDeclaration?.getSourceFile();
    return file && this.project.markedFiles.has(file) && !this.project.isOwn(file)
      ? cached(this.readings, symbol, () => recordOf(symbol))
      : undefined;
  }

  isClientOnly(symbol: TS.Symbol): boolean {
    const reading = this.read(symbol);
    return !!reading && (reading.record ? !!reading.record.clientOnly : reading.isClientOnly);
  }

  constantOf(symbol: TS.Symbol): IR.Literal | undefined {
    const text = this.read(symbol)?.record?.value;
    const parsed = text === undefined ? undefined : this.parse(text, symbol.valueDeclaration as TS.Node, []);
    const evaluate = (node: IR.Node): IR.Literal | undefined => computeConstant(node, evaluate);
    const constant = typeof parsed === "object" ? evaluate(parsed) : undefined;
    return constant && literal(constant.value);
  }

  calleeOf(given: TS.Symbol): Callee {
    const symbol = seeThroughBundling(this.project.checker, given);
    return cached(this.callees, symbol, () => {
      const declaration = symbol.valueDeclaration as TS.Declaration;
      const reading = this.read(symbol);
      const record = reading?.record ?? {};
      const callee: Callee = {
        name: linkedName(symbol.name),
        policy: policyOf(record),
        declaration,
        isFromPackage: true,
      };
      const { fileName } = declaration.getSourceFile();
      const owner = (): string => `'${cached(this.names, fileName, () => packageOf(fileName).name ?? fileName)}'`;
      const body = reading?.fault ?? (record.body === undefined ? undefined : this.bodyOf(record, declaration));
      if (typeof body === "object") return { ...callee, body: Object.assign(body, { policy: callee.policy }) };
      if (body === undefined) {
        const isBuiltIn = this.project.program.isSourceFileDefaultLibrary(declaration.getSourceFile());
        const text = isBuiltIn ? "it is built into the engine" : `${owner()} does not publish its body`;
        return {
          ...callee,
          obstacle: because(
            "noBody",
            text,
            declaration,
            "Remove the marker, or have the library mark the function @inlinable.",
          ),
        };
      }
      // It is still reported, and a library's `always` cannot be known to hold for a body that cannot be read.
      const wayOut = "Upgrade ts-inlinable or reinstall the package, or mark the call /* @inline never */.";
      return {
        ...callee,
        policy: { inlinable: true },
        obstacle: because("unreadableBody", `the body published by ${owner()} ${body}`, declaration, wayOut),
      };
    });
  }

  /** The function, or what is wrong with it. */
  private bodyOf({ body, links = {} }: PublishedRecord, declaration: TS.Node): IR.FunctionNode | string {
    const given: Variable[] = [];
    for (const [name, link] of Object.entries(links)) {
      const symbol = this.findLink(link, declaration.getSourceFile());
      if (!symbol) return `uses '${name}', for which its declarations have no export '${link}'`;
      given.push(createVariable(name, "import", { symbol, isMutable: true, isCaptured: true }));
    }
    const parsed = this.parse(body as string, declaration, given);
    if (typeof parsed === "string") return `is damaged: it does not parse (${parsed.replace(/\.$/, "")})`;
    if (parsed.kind !== "Function") return "is damaged: it is not a JavaScript function";
    return Object.assign(parsed, { form: ts.isGetAccessor(declaration) ? "get" : parsed.form });
  }

  /** A bundler of declarations may have left the link's own name only in the package's entry point. */
  private findLink(link: string, home: TS.SourceFile): TS.Symbol | undefined {
    const own = this.exportsOf(home).links.get(link);
    if (own) return own;
    const { directory } = packageOf(home.fileName);
    const others = this.project.program
      .getSourceFiles()
      .filter(
        (file) =>
          file.isDeclarationFile && file.text.includes(link) && packageOf(file.fileName).directory === directory,
      );
    return others.map((file) => this.exportsOf(file).links.get(link)).find((symbol) => symbol);
  }

  private parse(text: string, declaration: TS.Node, given: Variable[]): IR.Expression | string {
    const parsed = parsePublished(text, given);
    if (typeof parsed === "string") return parsed;
    this.bodies.set(parsed.file, declaration);
    return parsed.expression;
  }
}

function policyOf({ inline, clientOnly, effects, semantics, body }: PublishedRecord): Policy {
  const visibility: Policy = clientOnly
    ? { alwaysEmitIntoClient: true }
    : body === undefined
      ? {}
      : { inlinable: true };
  return { inline, effects, semantics, ...visibility };
}
