// `Object.values(handlers)` on an imported module must not list its links among the handlers.
import type TS from "typescript";
import { builtinName } from "../../analysis/builtins";
import { isVariable } from "../callees/resolve";
import { call, callBuiltin, literal, member, negate, reference, returning } from "../../ir/build";
import type * as IR from "../../ir/nodes";
import { temporary } from "../../ir/variables";
import { isThing } from "../model/values";
import type { Project } from "../project";
import { ts } from "../../typescript";
import { forwardsOf } from "./forwarding";
import { bindingsOf } from "./graph";
import { isLinkName, LINK_PREFIX } from "./names";

const LISTERS = new Set(["Object.keys", "Object.values", "Object.entries", "JSON.stringify"]);

export function listsLinks(
  node: IR.Node,
  parent: IR.Node,
  grandparent: IR.Node | undefined,
  project: Project,
): boolean {
  if (!isListed(node, parent, grandparent)) return false;
  const installed = project.models.optimisesPackages ? project.installed.valueOf(node) : undefined;
  // Only the project can have the namespace of a file with links.
  if (isThing(installed) && installed.isNamespace) return !(node.origin && project.installed.fileOf(node.origin));
  const entity = project.resolver.entityOf(node);
  if (!entity || isVariable(entity) || !(entity.flags & ts.SymbolFlags.ValueModule)) return false;
  const file = entity.declarations?.find(ts.isSourceFile);
  return [...project.resolver.exportsOf(entity).keys()].some(isLinkName) || (!!file && exportsOwnLinks(file, project));
}

function isListed(node: IR.Node, parent: IR.Node, grandparent: IR.Node | undefined): boolean {
  if (parent.kind === "ForEach") return parent.form === "in" && parent.source === node;
  if (parent.kind === "Spread") return grandparent?.kind === "Object";
  if (parent.kind !== "Call") return false;
  const [name, position] = [builtinName(parent.callee) ?? "", parent.args.indexOf(node as IR.Expression)];
  return name === "Object.assign" ? position > 0 : position === 0 && LISTERS.has(name);
}

/** The checker does not know of the links that this build adds. */
function exportsOwnLinks(start: TS.SourceFile, project: Project): boolean {
  const files = new Set([start]);
  for (const file of files) {
    if (!project.isOwn(file) || !(project.settings.auto || project.graph.seesMarkers(file))) continue;
    if (project.links.tableOf(project.moduleOf(file)).links.size + forwardsOf(project, file).length > 0) return true;
    for (const { statement, target } of project.graph.edgesOf(file)) {
      if (target && ts.isExportDeclaration(statement) && !bindingsOf(statement) && !statement.exportClause)
        files.add(target);
    }
  }
  return false;
}

/** `Object.assign({}, ...Object.keys(module).filter(isNoLink).map((key) => ({ [key]: module[key] })))` */
export function withoutLinks(module: () => IR.Expression): IR.Expression {
  const [tested, copied] = [temporary("key"), temporary("key")];
  const isNoLink = returning(
    "arrow",
    [tested],
    negate(call(member(reference(tested), "startsWith"), [literal(LINK_PREFIX)], true)),
  );
  const value: IR.Member = { kind: "Member", object: module(), key: reference(copied) };
  const entry = returning("arrow", [copied], {
    kind: "Object",
    properties: [{ kind: "Property", form: "value", key: reference(copied), value }],
  });
  const keys = call(member(callBuiltin("Object", "keys", [module()]), "filter"), [isNoLink], true);
  const merged = callBuiltin("Object", "assign", [{ kind: "Object", properties: [] }]);
  merged.args.push({ kind: "Spread", value: call(member(keys, "map"), [entry], true) });
  return merged;
}
