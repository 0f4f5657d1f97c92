// Reads what other packages published. A body is parsed and checked like any source; nothing in it is run.
import type TS from "typescript";
import { computeConstant } from "../../analysis/constants";
import type { Callee } from "../../inline/callee";
import { literal } from "../../ir/build";
import type * as IR from "../../ir/nodes";
import { isClientOnly, SPECIALIZE_COMMENT, type Policy } from "../../ir/policy";
import { createVariable, type Variable } from "../../ir/variables";
import { keyOf } from "../../markers/shapes";
import { cached } from "../../memo";
import { because, type Reason } from "../../reasons";
import { ts, walkSyntax } from "../../typescript";
import { indexExports, seeThroughBundling, type ExportsIndex } from "../link/exports-index";
import { linkedName } from "../link/names";
import { packageOf } from "../link/package-json";
import type { WithModels } from "../model/models";
import { packageNameOfTypes } from "../packages/files";
import type { Installed } from "../packages/installed";
import { CLIENT_ONLY_FIELD, readRecord, type PublishedCode, type PublishedRecord, type Reading } from "./format";
import { parsePublished } from "./parse-body";

/** The record that follows a declaration's type, or a setter's parameter, or opens the body of a class or a namespace. */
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
  const carrier = ts.isSetAccessor(declaration) ? declaration.parameters.at(0) : declaration;
  const { type, initializer } = (carrier ?? {}) as TS.VariableDeclaration;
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

export interface WithPackages extends WithModels {
  readonly packages: Packages;
  readonly installed: Installed;
}

export class Packages {
  private readonly callees = new Map<TS.Symbol | TS.Node, Callee>();
  private readonly readings = new Map<TS.Symbol, Reading | undefined>();
  private readonly indexes = new Map<TS.SourceFile, ExportsIndex>();
  private readonly names = new Map<string, string>();
  /** The files made from published text, and the declaration that each came from. */
  private readonly bodies = new Map<TS.SourceFile, TS.Node>();
  private readonly receivers = new Map<TS.SourceFile, Map<string, string>>();
  private frozen: Map<TS.ClassLikeDeclaration, string> | undefined;
  private clientOnly: Set<string> | undefined;

  constructor(private readonly project: Omit<WithPackages, "packages">) {}

  /** Whether it is code of a package, which has no types and is in no program. */
  isBody(node: TS.Node): boolean {
    return this.isPublished(node) || !!this.project.installed.fileOf(node);
  }

  /** Whether it was parsed from a record, and so has no file that a source map could lead to. */
  isPublished(node: TS.Node): boolean {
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

  /** The classes that packages publish as frozen, each with its `id`. */
  get frozenClasses(): Map<TS.ClassLikeDeclaration, string> {
    if (this.frozen) return this.frozen;
    const found = (this.frozen = new Map());
    for (const file of this.project.markedFiles) {
      if (!file.isDeclarationFile || !file.text.includes('"frozen":')) continue;
      void this.project.checker;
      walkSyntax(file, (node) => {
        const id = ts.isClassDeclaration(node) ? recordOn(node)?.record?.frozen?.id : undefined;
        if (id !== undefined) found.set(node, id);
        return node === file || ts.isModuleDeclaration(node) || ts.isModuleBlock(node);
      });
    }
    return found;
  }

  /** The frozen class of the object in a published body's `access`. The body has no types, so its record says. */
  receiverOf(access: TS.AccessExpression): TS.ClassLikeDeclaration | undefined {
    const id = this.receivers.get(access.getSourceFile())?.get(keyOf(access) ?? "");
    if (id === undefined) return undefined;
    const home = this.visiblePlaceOf(access).getSourceFile();
    // Another version of the package, or its build in another module format, has the same ids.
    const isMeant = (file: TS.SourceFile): boolean =>
      packageOf(file.fileName).directory === packageOf(home.fileName).directory &&
      this.project.graph.dependsOn(home, file);
    return [...this.frozenClasses].find(([owner, other]) => other === id && isMeant(owner.getSourceFile()))?.[0];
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
    return cached(this.callees, symbol, () =>
      this.describe(linkedName(symbol.name), symbol.valueDeclaration as TS.Declaration, this.read(symbol)),
    );
  }

  /** By declaration, since a getter and its setter share a symbol. */
  calleeOfMember(member: TS.ClassElement): Callee {
    return cached(this.callees, member, () => {
      const name = member.name && "text" in member.name ? member.name.text : (member.name?.getText() ?? "");
      const isMarked = this.project.markedFiles.has(member.getSourceFile());
      return this.describe(name, member, isMarked ? recordOn(member) : undefined);
    });
  }

  private describe(name: string, declaration: TS.Node, reading: Reading | undefined): Callee {
    const record = reading?.record ?? {};
    const callee: Callee = { name, policy: policyOf(record), declaration, isFromPackage: true };
    const body =
      reading?.fault ?? (record.body === undefined ? undefined : this.bodyOf(record as PublishedCode, declaration));
    if (typeof body === "object") return { ...callee, body: Object.assign(body, { policy: callee.policy }) };
    // It is still reported, and a library's `always` cannot be known to hold for a body that cannot be read.
    if (body !== undefined)
      return { ...callee, policy: { inlinable: true }, obstacle: this.unreadable(body, declaration) };
    const isBuiltIn = this.project.program.isSourceFileDefaultLibrary(declaration.getSourceFile());
    const text = isBuiltIn ? "it is built into the engine" : `${this.ownerOf(declaration)} does not publish its body`;
    const { installed, publishes } = this.project;
    const owner = isBuiltIn ? undefined : packageNameOfTypes(declaration.getSourceFile().fileName);
    if (owner && installed.names.includes(owner))
      return { ...callee, obstacle: installed.whyUnknown(owner, declaration) };
    const listing = owner && !publishes ? `add ${JSON.stringify(owner)} to the 'packages' option, ` : "";
    const wayOut = `Remove the marker, ${listing}or have the library mark the function @inlinable.`;
    return { ...callee, obstacle: because("noBody", text, declaration, wayOut) };
  }

  /** The name of its package, in quotes. */
  ownerOf(declaration: TS.Node): string {
    const { fileName } = declaration.getSourceFile();
    return `'${cached(this.names, fileName, () => packageOf(fileName).name ?? fileName)}'`;
  }

  unreadable(fault: string, declaration: TS.Node): Reason {
    const text = `the body published by ${this.ownerOf(declaration)} ${fault}`;
    const wayOut = "Upgrade ts-inlinable or reinstall the package, or mark the call /* @inline never */.";
    return because("unreadableBody", text, declaration, wayOut);
  }

  /** The function, or what is wrong with it. `constructs` is given for a constructor. */
  bodyOf(
    { body, links = {}, receivers = {} }: PublishedCode,
    declaration: TS.Node,
    constructs?: "base" | "derived",
  ): IR.FunctionNode | string {
    const given: Variable[] = [];
    for (const [name, link] of Object.entries(links)) {
      const symbol = this.findLink(link, declaration.getSourceFile());
      if (!symbol) return `uses '${name}', for which its declarations have no export '${link}'`;
      given.push(createVariable(name, "import", { symbol, isMutable: true, isCaptured: true }));
    }
    // `super(...)` parses only in a class that has a base.
    const text = constructs ? `class ${constructs === "derived" ? "extends null " : ""}{ ${body}\n}` : body;
    const parsed = this.parse(text, declaration, given);
    if (typeof parsed === "string") return `is damaged: it does not parse (${parsed.replace(/\.$/, "")})`;
    const lifted = constructs ? constructorIn(parsed) : parsed;
    if (lifted?.kind !== "Function") return "is damaged: it is not a JavaScript function";
    this.receivers.set((lifted.origin as TS.Node).getSourceFile(), new Map(Object.entries(receivers)));
    const form = ts.isGetAccessor(declaration) ? "get" : ts.isSetAccessor(declaration) ? "set" : lifted.form;
    return Object.assign(lifted, { form });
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

function constructorIn(node: IR.Expression): IR.Expression | undefined {
  const members = node.kind === "Verbatim" && ts.isClassExpression(node.origin) ? node.origin.members : [];
  const isAlone = members.length === 1 && ts.isConstructorDeclaration(members[0]);
  return isAlone ? (node as IR.Verbatim).slots.find(({ origin }) => origin === members[0])?.value : undefined;
}

function policyOf({ inline, clientOnly, effects, semantics, body }: PublishedRecord): Policy {
  const visibility: Policy = clientOnly
    ? { alwaysEmitIntoClient: true }
    : body === undefined
      ? {}
      : { inlinable: true };
  return { inline, effects, semantics, specialize: body?.startsWith(SPECIALIZE_COMMENT) || undefined, ...visibility };
}
