// What the program may do with keys that it does not spell, but takes from an object. Each answer is the first such place.
//
//   Object.assign(to, from)   for (key in from) to[key] = from[key]       copying
//   for (key in from) to[key] = wrap(from[key])   Object.keys(from)        rewriting
import type TS from "typescript";
import type * as IR from "../../ir/nodes";
import { isTargetOf } from "../../ir/timing";
import { find, staticKey, walk } from "../../ir/traverse";
import type { Variable } from "../../ir/variables";
import { ts } from "../../typescript";
import type { KeyUses } from "../model/key-uses";

export interface Listings {
  /** What one object has under a key may go to another, under the same key. */
  copying?: TS.Node;
  /** Anything may be stored under such a key. */
  rewriting?: TS.Node;
  /** The same for the enumerable members that an instance inherits. */
  copyingInherited?: TS.Node;
  rewritingInherited?: TS.Node;
  /** The methods of a class can be listed. */
  ofHidden?: TS.Node;
}

const OWN_TESTS = ["hasOwnProperty", "hasOwn"];

export function listingsIn(keys: KeyUses): Listings {
  const ofHidden = keys.mentionOf("getOwnPropertyNames", "ownKeys", "getOwnPropertyDescriptors");
  const found: Listings = { ofHidden, rewriting: ofHidden ?? keys.mentionOf("keys", "entries", "defineProperties") };
  for (const loop of keys.walks) {
    const use = useOfKey(loop);
    if (use) found[use] ??= loop.origin;
    if (use && !skipsInherited(loop)) found[`${use}Inherited`] ??= loop.origin;
  }
  found.copying ??= found.rewriting ?? keys.mentionOf("assign");
  return found;
}

function skipsInherited({ target, body: [only, another] }: IR.ForEach): boolean {
  if (another || only?.kind !== "If" || only.otherwise.length > 0 || only.test.kind !== "Call") return false;
  const testsOwn = (node: IR.Node): boolean => node.kind === "Member" && OWN_TESTS.includes(staticKey(node.key) ?? "");
  return !!find(only.test.callee, testsOwn) && only.test.args.some((node) => isSameName(node, target));
}

function isSameName(node: IR.Node, other: IR.Node): boolean {
  return node.kind === "Identifier" && other.kind === "Identifier" && node.variable === other.variable;
}

/** `for (var key in from) break; to[key] = value`. Another `for...in` with the same variable gives it its own keys. */
function outlivesLoop({ keyword }: IR.ForEach, { name, declaration }: Variable): boolean {
  if (keyword === "const" || keyword === "let") return false;
  const container = ts.findAncestor(declaration, (node) => ts.isFunctionLike(node) || ts.isSourceFile(node));
  const usesName = (node: TS.Node): boolean =>
    ts.isForInStatement(node) && node.initializer.getText().split(/\s+/).at(-1) === name
      ? usesName(node.expression)
      : ts.isIdentifier(node)
        ? node.text === name &&
          (ts.isShorthandPropertyAssignment(node.parent) || (node.parent as TS.NamedDeclaration).name !== node)
        : !!ts.forEachChild(node, usesName);
  return !container || usesName(container);
}

function useOfKey(loop: IR.ForEach): "copying" | "rewriting" | undefined {
  const { target, body } = loop;
  if (target.kind !== "Identifier" || outlivesLoop(loop, target.variable)) return "rewriting";
  const isKeyed = (node: IR.Node): boolean => node.kind === "Member" && isSameName(node.key, target);
  const onlyLooks = (user: IR.Node): boolean =>
    user.kind === "Binary"
      ? /^(in|[=!]==?)$/.test(user.operator)
      : user.kind === "Call" &&
        !!find(user.callee, (node) => node.kind === "Literal" && OWN_TESTS.includes(String(node.value)));
  // `to[key] = other[key]` takes a member away if only `from` has it.
  const source = loop.origin && ts.isForInStatement(loop.origin) ? loop.origin.expression.getText() : undefined;
  const isOfSource = (node: IR.Node): boolean =>
    isKeyed(node) && source !== undefined && (node as IR.Member).object.origin?.getText() === source;
  let use: "copying" | "rewriting" | undefined;
  for (const statement of body) {
    walk(statement, (node, parent) => {
      if (isSameName(node, target) && !(parent && (isKeyed(parent) || onlyLooks(parent)))) use = "rewriting";
      if (!isKeyed(node) || !parent) return;
      const isCopy = parent.kind === "Assign" && parent.operator === "=" && isOfSource(parent.value);
      const mayBeDeleted = parent.kind === "Chain" || (parent.kind === "Unary" && parent.operator === "delete");
      const isChanged = mayBeDeleted || (isTargetOf(parent, node) && !isCopy);
      use = isChanged ? "rewriting" : (use ?? "copying");
    });
  }
  return use;
}
