// What `@frozen` on an exported class publishes: its layout and, where clients may copy all of it, its construction.
import type TS from "typescript";
import { summaryOf } from "../../inline/summary";
import { isPrivateKey, ITERATOR } from "../../ir/classes";
import type * as IR from "../../ir/nodes";
import { isTargetOf } from "../../ir/timing";
import { find, staticKey, walk } from "../../ir/traverse";
import type { Module, Variable } from "../../ir/variables";
import { because, problemAt, type Problem, type Reason } from "../../reasons";
import { baseClassOf, hasModifier, isDecorated, ts } from "../../typescript";
import { isField, isStatic } from "../callees/class-parts";
import type { WithResolver } from "../callees/resolve";
import { isDefaultExport, isExported } from "../exported";
import { ITERATOR_KEY, type Construction, type FrozenClass } from "./format";
import { visibilityProblems } from "./visibility";

export interface FrozenPublication extends Omit<FrozenClass<IR.FunctionNode>, "id"> {
  variable: Variable;
  /** Why the construction is not published. Only a class that is also `@inlinable` fails the build for it. */
  problems: Problem[];
}

export function planFrozenClass(
  declaration: TS.ClassLikeDeclaration,
  module: Module,
  project: WithResolver,
): FrozenPublication | undefined {
  const variable = module.variables.get(declaration);
  const isShown = variable && !variable.isMutable && (isExported(variable) || isDefaultExport(variable));
  if (!isShown || !ts.isClassDeclaration(declaration) || declarationsMislead(declaration, project)) return undefined;

  const known = project.resolver.classes.ofDeclaration(declaration);
  const prototype = [...(known?.members.keys() ?? [])].flatMap((key) =>
    key === ITERATOR ? ITERATOR_KEY : isPrivateKey(key) ? [] : key,
  );
  const construction = known && constructionOf(known, declaration, module);
  const problems = functionsIn(construction).flatMap((body) => {
    const { copyObstacle, fileObstacle } = summaryOf(body);
    const obstacle = copyObstacle ?? fileObstacle ?? superObstacleIn(body);
    const refusal = `Cannot publish the constructor of '${variable.name}': ${obstacle?.text}.`;
    return [
      ...visibilityProblems(body, variable.name, true, project),
      ...(obstacle ? [problemAt(obstacle.cause ?? declaration, "notPublishable", refusal)] : []),
    ];
  });
  const layout = layoutOf(declaration, module, prototype, project);
  return { variable, layout, prototype, construction: problems.length > 0 ? undefined : construction, problems };
}

export function functionsIn<Code>(construction: Construction<Code> | undefined): Code[] {
  const { base, construct, fields = [] } = construction ?? {};
  return [base, construct, ...fields.map(({ value }) => value)].filter((code) => code !== undefined);
}

/** A client would take a decorated field for data, and would find the base's method behind an override that is stripped. */
function declarationsMislead(declaration: TS.ClassDeclaration, project: WithResolver): boolean {
  const members = project.resolver.classes.frozen.membersOf(declaration);
  const isStripped = (member: TS.Node): boolean =>
    ts.isFunctionLike(member) && member.getFullText().slice(0, member.getLeadingTriviaWidth()).includes("@internal");
  return (
    [declaration, ...members].some(isDecorated) ||
    (!!project.options.stripInternal && !!baseClassOf(declaration) && members.some(isStripped))
  );
}

/** The fields that the class inherits, those that it declares, and then those that its constructor only assigns. */
function layoutOf(
  declaration: TS.ClassDeclaration,
  module: Module,
  prototype: string[],
  project: WithResolver,
): string[] {
  // Clients take these for data too, even where the base is not frozen.
  const inherited = (project.resolver.classes.frozen.membersOf(declaration) as TS.PropertyDeclaration[]).filter(
    (member) => isField(member) && !isStatic(member) && ts.findAncestor(member, ts.isClassLike) !== declaration,
  );
  const syntax = declaration.members.filter(ts.isConstructorDeclaration).find(({ body }) => body);
  const fields = [
    ...inherited,
    ...(syntax?.parameters.filter((parameter) => ts.isParameterPropertyDeclaration(parameter, syntax)) ?? []),
    ...declaration.members
      .filter(ts.isPropertyDeclaration)
      .filter((member) => !isStatic(member) && !hasModifier(member, ts.SyntaxKind.AbstractKeyword)),
  ];
  const layout = new Set(fields.map(({ name }) => ("text" in name ? name.text : name.getText())));
  const construct = syntax && module.functions.get(syntax);
  if (construct)
    walk(construct, (node, parent) => {
      if (node.kind !== "Member" || node.object.kind !== "Identifier" || !isTargetOf(parent as IR.Node, node)) return;
      const key = node.object.variable === construct.receiver ? staticKey(node.key) : undefined;
      if (key !== undefined && !prototype.includes(key)) layout.add(key);
    });
  return [...layout];
}

function constructionOf(
  known: IR.KnownClass,
  declaration: TS.ClassDeclaration,
  module: Module,
): Construction<IR.FunctionNode> | undefined {
  // A base that is not frozen may gain fields, and only the class itself can give an object a private name.
  const hasPrivateName = declaration.members.some(
    (member) => !isStatic(member) && !!member.name && ts.isPrivateIdentifier(member.name),
  );
  if (known.obstacle || hasPrivateName || known.base?.isFrozen === false) return undefined;
  if (known.construct?.policy?.inline === "never") return undefined;

  // The summary's copies have `super.key` resolved in a way that cannot be printed.
  const asWritten = (body: IR.FunctionNode | undefined): IR.FunctionNode | undefined =>
    body && module.functions.get(body.origin as TS.Node);
  const heritage = baseClassOf(declaration);
  const slot = heritage && (find(module.root, (node) => node.kind === "Slot" && node.origin === heritage) as IR.Slot);
  return {
    base: slot && {
      kind: "Function",
      form: "arrow",
      parameters: [],
      body: [{ kind: "Return", value: slot.value }],
      isStrict: true,
      origin: heritage,
    },
    construct: asWritten(known.construct),
    parameterFields: known.parameterFields.map(({ name }) => name),
    fields: known.fields.map(({ key, initializer }) => ({
      key: staticKey(key) as string,
      value: asWritten(initializer),
    })),
    fieldsFirst: known.setsFieldsFirst,
    answersInstanceOf: known.mayAnswerInstanceOf,
  };
}

/** A member is published as a function, where `super.key` is a syntax error. */
export function superObstacleIn(body: IR.FunctionNode): Reason | undefined {
  let obstacle: Reason | undefined;
  walk(body, (node) => {
    if (node.kind === "Member" && node.object.kind === "Meta" && node.object.word === "super")
      obstacle ??= because("needsOwnFrame", "it uses 'super', which only its class can", node.object.origin);
    return node === body || node.kind !== "Function" || node.form === "arrow";
  });
  return obstacle;
}
