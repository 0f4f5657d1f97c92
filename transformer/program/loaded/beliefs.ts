// Whether an object that was made at load time keeps a property, or goes on lacking it.
//
// A library hands its constants to anyone: `none` is returned, stored and passed to callbacks, so the model soon loses
// sight of it. Whoever lists a package has promised that such an object is changed only in ways that can be seen:
//
//   anything.matched = true;          by name, anywhere
//   Object.assign(defaults, given);   or on the object itself, which is followed through names, calls and fields
import type TS from "typescript";
import { ts } from "../../typescript";
import type { KeyUses, Store } from "../model/key-uses";
import { isInSight } from "../model/look-up";
import type { Model } from "../model/model";
import { isFixedPrototype, isOwn, type Thing } from "../model/values";

/** A function gains these for its own only from code that has their names. */
const OF_EVERY_FUNCTION = ["call", "apply", "bind", "length"];

/** With no `key`, it has to keep the list of its keys. */
export function keepsProperty(model: Model, thing: Thing, key: string | undefined): boolean {
  const { machine } = model.loader;
  if (machine.isOverBudget) return false;
  if (isInSight(thing) || isFixedPrototype(thing, key)) return true;
  if (key === undefined || thing.isRewritten || machine.heap.keys.unreadAt) return false;
  // Too many ways to change an array name no key: `stack.push.apply(stack, items)`.
  if (thing.isArray) return false;
  const { keys } = machine.heap;
  if (thing.code && OF_EVERY_FUNCTION.includes(key)) {
    // A package defines the `length` of the wrappers that it makes.
    const isDefinedByPackage = key === "length" && !isOwn(thing) && model.loader.packageAt(keys.spellingOf(key)?.place);
    return !!isDefinedByPackage || !mayBeGiven(keys, key);
  }
  if (isOwn(thing)) return false;
  // A package's `step.lazy = true` is followed, and mostly marks a function that it has just made.
  const marksFunction = ({ target, place }: Store): boolean =>
    !!thing.code && typeof target === "object" && target.kind === "Identifier" && !!model.loader.packageAt(place);
  return (keys.stores.get(key) ?? []).every((store) => isOnNewObject(store) || marksFunction(store));
}

/** A literal's keys count too: `for (const key in { call }) target[key] = other`. Only a definition changes a `length`. */
function mayBeGiven(keys: KeyUses, key: string): boolean {
  const spelling = keys.spellingOf(key);
  if (key === "length") return !!spelling && !!keys.mentionOf("defineProperty", "defineProperties");
  const isExport = ({ isNamespace, isExports }: Thing): boolean => !!(isNamespace || isExports);
  return !!spelling || keys.stores.has(key) || ![...(keys.holders.get(key) ?? [])].every(isExport);
}

function isOnNewObject({ target, place, isDefinition }: Store): boolean {
  if (!target) return !!isDefinition;
  if (target === "literal" || typeof target.kind === "number") return true;
  const isOnThis = target.kind === "Identifier" && target.variable.kind === "this";
  return (
    isOnThis && isConstructor(ts.findAncestor(place, (node) => ts.isFunctionLike(node) && !ts.isArrowFunction(node)))
  );
}

function isConstructor(node: TS.Node | undefined): boolean {
  if (!node || ts.isConstructorDeclaration(node)) return !!node;
  const holder = ts.isFunctionExpression(node) && ts.isVariableDeclaration(node.parent) ? node.parent : node;
  const name = ts.isFunctionDeclaration(holder) || ts.isVariableDeclaration(holder) ? holder.name : undefined;
  return !!name && ts.isIdentifier(name) && /^[A-Z]/.test(name.text);
}
