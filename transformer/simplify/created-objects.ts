// An instance that is made without its constructor is a record too. It is held as a literal while the passes work.
//
//   const made = Object.create(Vec.prototype);          const made = { x, y };   // of class Vec
//   made.x = x; made.y = y;
import { createdClassOf } from "../analysis/builtins";
import { declaredName, definitionIn } from "../analysis/definitions";
import { assign, bind, callBuiltin, element, evaluate, inlined, member, reference } from "../ir/build";
import { fieldKey, isPrivateKey, memberOf } from "../ir/classes";
import { freshCopy } from "../ir/copy";
import type * as IR from "../ir/nodes";
import { find, rewriteNodes } from "../ir/traverse";
import type { Pass } from "./pass";

export const holdCreatedObjects: Pass = (facts, { optimize }) => {
  let hasChanged = false;
  const hold = (list: IR.Statement[], index: number): number => {
    const statement = list[index] as IR.Declare;
    const [variable, maker] = [declaredName(statement)?.variable, statement.value && createdClassOf(statement.value)];
    const known = maker && facts.surroundings.classOf(maker);
    // A closure could see the object before its fields are there, and so could a `catch`.
    if (!known || !variable || facts.local(variable)?.isCaptured !== false || statement.keyword === "var") return 0;
    const properties = new Map<string, IR.Property>();
    while (++index < list.length) {
      const next = list[index];
      const { target, value } = (next.kind === "Expression" && definitionIn(next)) || {};
      const isSelf = (node: IR.Node): boolean => node.kind === "Identifier" && node.variable === variable;
      const key =
        target?.kind === "Member" && isSelf(target.object) && !target.isSloppy ? fieldKey(target.key) : undefined;
      const isField = key !== undefined && !isPrivateKey(key) && !memberOf(known, key) && !(key in Object.prototype);
      // A literal would name a function after its key.
      const isPlain = (node: IR.Node): boolean => node.kind !== "Function" && node.kind !== "Verbatim" && !isSelf(node);
      if (!isField || properties.has(key) || !value || find(value, (node) => !isPlain(node))) break;
      properties.set(key, { kind: "Property", form: "value", key: (target as IR.Member).key, value });
    }
    if (properties.size === 0) return 0;
    const { origin } = statement.value as IR.Call;
    statement.value = { kind: "Object", properties: [...properties.values()], instanceOf: known, maker, origin };
    hasChanged = true;
    return properties.size;
  };
  if (optimize === "speed") {
    facts.mapLists((list) => {
      const isCreation = (each: IR.Statement): boolean =>
        each.kind === "Declare" && !!each.value && !!createdClassOf(each.value);
      if (!list.some(isCreation)) return list;
      const kept: IR.Statement[] = [];
      for (let index = 0; index < list.length; index++) {
        kept.push(list[index]);
        if (isCreation(list[index])) index += hold(list, index);
      }
      return kept;
    });
  }
  return hasChanged;
};

/** Those that are still there are made as they were written, which gives them the layout that the engine expects. */
export const makeCreatedObjects: Pass = ({ root }) =>
  rewriteNodes(root, (node) => {
    if (node.kind !== "Object" || !node.maker) return undefined;
    const statements: IR.Statement[] = [];
    const made = bind(
      statements,
      "made",
      callBuiltin("Object", "create", [member(freshCopy(node.maker), "prototype")]),
    );
    for (const { key, value } of node.properties as IR.Property[])
      statements.push(evaluate(assign({ ...element(reference(made), key), isDecided: true }, value)));
    return inlined(statements, reference(made));
  });
