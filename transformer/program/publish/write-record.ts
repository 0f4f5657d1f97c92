// Prints a body as written, with no types, and with each outside name tied to a link.
import type TS from "typescript";
import { purityOf } from "../promises/purity";
import { evaluate, member, reference } from "../../ir/build";
import { freshCopy } from "../../ir/copy";
import type * as IR from "../../ir/nodes";
import { mapChildren, staticKey, walk } from "../../ir/traverse";
import { createVariable, type Module, type Variable } from "../../ir/variables";
import { throughCell } from "../../ir/cells";
import { Lowerer } from "../../lower/lowerer";
import { chooseNames, type Names } from "../../lower/names";
import { isClientOnly, SPECIALIZE_COMMENT } from "../../ir/policy";
import { isAccess } from "../../markers/shapes";
import { cached } from "../../memo";
import type { Project } from "../project";
import { ts } from "../../typescript";
import { writeRecord, type FrozenClass, type PublishedCode, type PublishedRecord } from "./format";
import type { FrozenPublication } from "./frozen-class";
import type { Publication } from "./plan";
import { isField } from "../callees/class-parts";

/** The comment for a declaration, if clients need to know anything of it. */
export function recordFor(publication: Publication, module: Module, project: Project): string | undefined {
  const { policy, isBodyPublished, constant, function: body } = publication;
  const record: PublishedRecord = {
    inline: isBodyPublished || policy.inline === "never" ? policy.inline : undefined,
    clientOnly: isClientOnly(policy) || undefined,
    effects:
      policy.effects && (!body || purityOf({ body, declaration: body.origin }, project).isRepeatable)
        ? policy.effects
        : undefined,
    semantics: policy.semantics,
    value: constant && print(constant, module).text,
    ...(isBodyPublished ? publishBody(publication.function as IR.FunctionNode, module, project) : {}),
  };
  return Object.values(record).some((field) => field !== undefined) ? writeRecord(record) : undefined;
}

export function publishFrozen(frozen: FrozenPublication, module: Module, project: Project): FrozenClass {
  const { variable, layout, prototype, construction } = frozen;
  const publish = (body: IR.FunctionNode | undefined): PublishedCode | undefined =>
    body && publishBody(body, module, project);
  const construct = publish(construction?.construct);
  return {
    id: project.links.nameOf("alias", variable),
    layout,
    prototype,
    construction: construction && {
      ...construction,
      base: publish(construction.base),
      construct: construct && { ...construct, body: construct.body.replace(/^function /, "constructor") },
      fields: construction.fields.map(({ key, value }) => ({ key, value: publish(value) })),
    },
  };
}

/** By name, the methods and accessors that the body uses only on instances of one published frozen class. */
function receiversIn(body: IR.FunctionNode, project: Project): PublishedCode["receivers"] {
  const { frozen } = project.resolver.classes;
  const idOf = (access: TS.Node | undefined, name: string): string | undefined => {
    const owner = access && isAccess(access) && frozen.hasMemberNamed(name) && frozen.classOfReceiver(access);
    if (!owner || !project.isOwn(owner.getSourceFile())) return undefined;
    const member = project.checker.getTypeAtLocation(owner).getProperty(name)?.valueDeclaration;
    const published = project.links.planOf(project.moduleOf(owner.getSourceFile())).frozen.get(owner);
    return published && member && !isField(member) ? project.links.nameOf("alias", published.variable) : undefined;
  };
  const ids = new Map<string, string | undefined>();
  walk(body, (node) => {
    const name = node.kind === "Member" ? staticKey(node.key) : undefined;
    if (name === undefined) return;
    const id = idOf(node.origin, name);
    ids.set(name, ids.has(name) && ids.get(name) !== id ? undefined : id);
  });
  const entries = [...ids].filter((entry): entry is [string, string] => entry[1] !== undefined);
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

function publishBody(original: IR.FunctionNode, module: Module, project: Project): PublishedCode {
  const linked = new Map<string, Variable>();
  const outside = (variable: Variable): IR.Expression => {
    if (variable.container)
      return member(
        outside(variable.container.variable),
        isClientOnly(variable.policy) ? variable.name : project.links.propertyOf(variable),
      );
    const { name, kind } = project.links.publishedLinkTo(variable);
    // Not pinned: `size` in `namespace Grid` is written `Grid.size`, and the body may declare a `function Grid() {}`.
    const standIn = reference(cached(linked, name, () => createVariable(variable.name, "import")));
    return kind === "cell" ? throughCell(standIn) : standIn;
  };
  const visit = (node: IR.Node): IR.Node => {
    if (node.kind === "Identifier" && node.variable.module) return outside(node.variable);
    // A client cannot honour `always` for a body that it cannot see.
    if (node.kind === "Call" && node.marker === "always" && !isPublished(node, project)) node.marker = undefined;
    if (node.kind === "Member") node.marker = undefined;
    mapChildren(node, visit);
    return node;
  };
  const copy = freshCopy(original);
  visit(copy);
  const form = copy.form === "arrow" ? "arrow" : "function";
  const { text, names } = print({ ...copy, form, name: undefined }, module, [...linked.values()]);
  const links = [...linked].map(([link, standIn]) => [names.of(standIn), link]);
  return {
    body: text,
    links: links.length > 0 ? Object.fromEntries(links) : undefined,
    receivers: receiversIn(copy, project),
  };
}

function isPublished(call: IR.Call, project: Project): boolean {
  const callee = project.resolver.calleeOf(call.callee, true);
  if (!callee?.declaration || callee.receiver === "checked") return false;
  if (callee.isFromPackage || (callee.variable && !callee.variable.module)) return !!callee.body;
  const plan = project.links.planOf(project.moduleOf(callee.declaration.getSourceFile()));
  return plan.publications.get(callee.declaration)?.isBodyPublished ?? false;
}

function print(node: IR.Expression, module: Module, standIns: Variable[] = []): { text: string; names: Names } {
  const root: IR.Block = { kind: "Block", body: [evaluate(node)] };
  const standalone: Module = { ...module, topLevel: new Map(), isScript: false, target: ts.ScriptTarget.ESNext };
  const names = chooseNames(root, standalone, standIns);
  const lowerer = new Lowerer(root, names, standalone, {
    target: ts.ScriptTarget.ESNext,
    isMapped: () => false,
    keepsMarkers: true,
  });
  const printer = ts.createPrinter({ newLine: ts.NewLineKind.LineFeed });
  const blank: TS.SourceFile = ts.createSourceFile("published.js", "", ts.ScriptTarget.Latest);
  const marker = node.kind === "Function" && node.policy?.specialize ? SPECIALIZE_COMMENT : "";
  return { text: marker + printer.printNode(ts.EmitHint.Expression, lowerer.expression(node), blank), names };
}
