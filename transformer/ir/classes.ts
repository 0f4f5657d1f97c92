// Looking members up in a known class.
import { cached } from "../memo";
import type * as IR from "./nodes";
import { staticKey } from "./traverse";
import { globalVariable } from "./variables";

const owners = new WeakMap<object, number>();
let ownerCount = 0;

/** No key that a program spells is taken for a field if it starts with this. */
const PRIVATE = "\0";

export const ITERATOR = `${PRIVATE}#Symbol.iterator`;

function isIteratorSymbol(key: IR.Expression): boolean {
  if (key.kind !== "Member" || key.object.kind !== "Identifier") return false;
  return key.object.variable === globalVariable("Symbol") && staticKey(key.key) === "iterator";
}

/** One string for each property that can be named outright. Two classes' `#size` are different fields. */
export function fieldKey(key: IR.Expression): string | undefined {
  if (key.kind === "PrivateName") return key.owner && privateKey(key.name, key.owner);
  if (isIteratorSymbol(key)) return ITERATOR;
  const text = staticKey(key);
  return text?.startsWith(PRIVATE) ? undefined : text;
}

export function privateKey(name: string, owner: object): string {
  return `${PRIVATE}${cached(owners, owner, () => ownerCount++)}${name}`;
}

export function isPrivateKey(key: string): boolean {
  return key.startsWith(PRIVATE);
}

/** A key as the author wrote it, without the `#`. */
export function spellingOf(key: string): string {
  return isPrivateKey(key) ? key.slice(key.indexOf("#") + 1) : key;
}

/** The class and its bases, most derived first. */
export function ancestryOf(known: IR.KnownClass): IR.KnownClass[] {
  return known.base ? [known, ...ancestryOf(known.base)] : [known];
}

export interface FoundMember extends IR.Members {
  home: IR.KnownClass;
}

export function memberOf(known: IR.KnownClass, key: string): FoundMember | undefined {
  const home = ancestryOf(known).find(({ members }) => members.has(key));
  return home && { home, ...home.members.get(key) };
}

/** An instance's own field would be found before a member of the same name. */
export function hasFieldOverMember(known: IR.KnownClass): boolean {
  const keys = ancestryOf(known).flatMap(({ parameterFields, fields }) => [
    ...parameterFields.map(({ name }) => name),
    ...fields.map(({ key }) => fieldKey(key) as string),
  ]);
  return keys.some((key) => memberOf(known, key) || key in Object.prototype);
}

/** A class that the user froze has its members inlined everywhere. One that the plan froze, only in the plan's code. */
export function isHintedByPromise({ isFrozen, isPlanned }: IR.KnownClass): boolean {
  return isFrozen && !isPlanned;
}
