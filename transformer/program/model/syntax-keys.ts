// The keys that are given to objects by syntax which the tree does not spell out: classes, JSX and namespaces.
import type TS from "typescript";
import { fieldKey } from "../../ir/classes";
import type * as IR from "../../ir/nodes";
import { isErased, ts, walkSyntax } from "../../typescript";
import { isStatic, keyOfMember } from "../callees/class-parts";
import type { KeyUses } from "./key-uses";
import { UNDEFINED, type Scope } from "./values";

/** The fields of a class's instances. */
export function noteFields(keys: KeyUses, { origin, slots }: IR.Verbatim, scope: Scope): void {
  const target = origin as TS.ClassLikeDeclaration;
  for (const member of target.members) {
    for (const place of ts.isConstructorDeclaration(member) ? member.parameters : [])
      if (ts.isParameterPropertyDeclaration(place, member))
        keys.noteStore(place.name.text, { place, target, isDefinition: true });
    // A decorator is told the name, and may put anything in the member's place.
    const decorated = ts.canHaveDecorators(member) && ts.getDecorators(member) ? keyOfMember(member) : undefined;
    if (decorated) keys.noteString(fieldKey(decorated), member);
    const key = ts.isPropertyDeclaration(member) && !isStatic(member) ? keyOfMember(member) : undefined;
    if (!key) continue;
    const initializer = slots.find((slot) => slot.origin === member)?.value as IR.FunctionNode | undefined;
    const value = initializer ? (initializer.body[0] as IR.Return).value : UNDEFINED;
    keys.noteStore(fieldKey(key) as string, { place: member, target, value, scope, isDefinition: true });
  }
}

/** For syntax that later code reaches, of which the model makes nothing. */
export function noteKeysIn(keys: KeyUses, node: IR.Verbatim | IR.Opaque | IR.Namespace, scope: Scope): void {
  const { origin } = node;
  const define = (key: string, place: TS.Node, target?: "literal"): void =>
    keys.noteStore(key, { place, target, isDefinition: true });
  if (node.kind === "Namespace") {
    for (const statement of node.body)
      if ("id" in statement && statement.id.variable.exportName !== undefined)
        define(statement.id.variable.name, origin);
  } else if (ts.isClassLike(origin) && node.kind === "Verbatim") {
    keys.madeLater.add(origin);
    noteFields(keys, node, scope);
    for (const member of origin.members) {
      const key = ts.isPropertyDeclaration(member) && !isStatic(member) ? undefined : keyOfMember(member);
      if (key) define(fieldKey(key) as string, member, isStatic(member) ? "literal" : undefined);
    }
  } else if (node.kind === "Verbatim" && node.form === "jsx") {
    define("children", origin, "literal");
    walkSyntax(origin, (part) => void (ts.isJsxAttribute(part) && define(part.name.getText(), part, "literal")));
  } else if (node.kind === "Opaque" ? runsCode(node.origin) : node.form !== "foreign") {
    walkSyntax(origin, (part) => {
      if (ts.isIdentifier(part) || ts.isStringLiteralLike(part)) keys.noteString(part.text, part);
    });
  }
}

function runsCode(statement: TS.Statement): boolean {
  const onlyNames = ts.isImportDeclaration(statement) || ts.isImportEqualsDeclaration(statement);
  return !onlyNames && (ts.isEnumDeclaration(statement) || !isErased(statement));
}
