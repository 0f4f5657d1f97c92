// What the program does with each key on objects that the model does not track, such as instances. An object gains a
// member only from code that has the member's name, so this is all that can tell `shape.area()` from the class's own.
//
//   shape.area = fast;  ({ area() {} });       a store
//   define(shape, "area", fast);               a string, which may become a key anywhere
//   const { area } = shape;                    a read, after which the method may be given any `this`
import type TS from "typescript";
import type * as IR from "../../ir/nodes";
import { staticKey } from "../../ir/traverse";
import { cached } from "../../memo";
import { ts, walkSyntax } from "../../typescript";
import type { Scope, Thing } from "./values";

export interface Store {
  place: TS.Node | undefined;
  /** The expression whose value is written to, the class whose instances have the field, or a new object. */
  target: IR.Expression | TS.ClassLikeDeclaration | "literal" | undefined;
  /** Absent if it may be anything. */
  value?: IR.Expression;
  scope?: Scope;
  /** It does not go through a setter. */
  isDefinition?: boolean;
}

/** The globals that run a string as code. */
export const COMPILERS = ["Function", "eval"];

const SEARCHES = ["includes", "indexOf", "has"];

const NAME = /^[\p{ID_Continue}$]+$/u;
const LIST_OF_NAMES = /^[\p{ID_Continue}$\s,;|./]+$/u;

/** Longer than any member's name. */
const LONGEST_NAME = 100;

/** What `STIR`, `_stir` and `stir` share, since code turns one into another. So do `on-click` and `onClick`. */
function lettersOf(text: string): string {
  return text.toLowerCase().replace(/[\s_$-]/g, "");
}

type Places = Map<string, TS.Node | undefined>;

/** Whether it is part of what is thrown, or written to the console. */
function isMessage(place: TS.Node | undefined): boolean {
  const user = ts.findAncestor(
    place,
    (node) => ts.isStatement(node) || ts.isCallExpression(node) || ts.isFunctionLike(node),
  );
  return (
    !!user &&
    (ts.isThrowStatement(user) || (ts.isCallExpression(user) && /^console\.\w+$/.test(user.expression.getText())))
  );
}

/** Not so the key of `{ __proto__: null }`, nor what a key is compared with. */
function mayBecomeKey(place: TS.Node | undefined): boolean {
  const user = place && (ts.isStringLiteralLike(place) || ts.isIdentifier(place)) ? place.parent : undefined;
  if (!user || ts.isPropertyAssignment(user)) return !user || user.name !== place;
  if (ts.isArrayLiteralExpression(user)) return !isOnlySearched(user);
  return !ts.isCaseClause(user) && !(ts.isBinaryExpression(user) && /^[=!]==?$/.test(user.operatorToken.getText()));
}

/** `const unsafe = ["__proto__"]`, or a `Set` of that, which its file names only to say `unsafe.includes(key)`. */
function isOnlySearched({ parent }: TS.ArrayLiteralExpression): boolean {
  const holder = ts.isNewExpression(parent) && parent.expression.getText() === "Set" ? parent.parent : parent;
  if (!ts.isVariableDeclaration(holder) || !ts.isIdentifier(holder.name)) return false;
  const { text } = holder.name;
  let isSearched = !(ts.getCombinedModifierFlags(holder) & ts.ModifierFlags.Export);
  walkSyntax(holder.getSourceFile(), (node) => {
    if (ts.isIdentifier(node) && node.text === text && node !== holder.name)
      isSearched &&= ts.isPropertyAccessExpression(node.parent) && SEARCHES.includes(node.parent.name.text);
  });
  return isSearched;
}

export class KeyUses {
  /** The tracked objects that have had a property under each key. */
  readonly holders = new Map<string, Set<Thing>>();
  readonly stores = new Map<string, Store[]>();
  /** Keys whose value is read other than to call it at once. */
  readonly read: Places = new Map();
  private readonly called: Places = new Map();
  /** The objects, or groups of them, whose keys later code lists or computes. */
  readonly listed = new Map<Thing, TS.Node | undefined>();
  /** The functions and classes that later code makes, besides any that loading made. */
  readonly madeLater = new Set<TS.Node | undefined>();
  /** Each `for...in`, which lists the methods that an instance inherits if they are enumerable. */
  readonly walks: IR.ForEach[] = [];
  /** The functions that loading ran with `this` as an object that is no prototype. */
  readonly ranOnOthers = new Set<TS.Node | undefined>();
  /** Each `super.key`, which hands on the `this` of the code that it stands in. */
  readonly afterSuper = new Map<string, (TS.Node | undefined)[]>();
  /** The functions that have each name, other than the members of classes. */
  readonly functions = new Map<string, Thing[]>();
  /** The first `table[thing.name] = value`. */
  storesByNameAt: TS.Node | undefined;
  /** The first code that may do anything with any key: `eval`, `with`, or a file that does not parse. */
  unreadAt: TS.Node | undefined;
  private readonly strings: Places = new Map();
  private readonly prefixes: Places = new Map();
  private readonly suffixes: Places = new Map();
  private letters: Places | undefined;

  noteHolder(key: string, holder: Thing): void {
    cached(this.holders, key, () => new Set()).add(holder);
  }

  noteStore(key: string, store: Store): void {
    cached(this.stores, key, () => []).push(store);
  }

  noteFunction(made: Thing, { name, origin }: IR.FunctionNode): void {
    if (!origin || (ts.isClassElement(origin) && ts.isClassLike(origin.parent))) return;
    const own = ts.isFunctionDeclaration(origin) || ts.isFunctionExpression(origin) ? origin.name?.text : undefined;
    const known = own ?? name;
    if (known) cached(this.functions, known, () => []).push(made);
  }

  noteAccess({ object, origin }: IR.Member, key: string): void {
    if (object.kind === "Meta" && object.word === "super") cached(this.afterSuper, key, () => []).push(origin);
  }

  /** For the key of a member that is assigned. */
  noteKeyOfStore(key: IR.Expression): void {
    if (key.kind === "Member" && staticKey(key.key) === "name") this.storesByNameAt ??= key.origin;
  }

  noteString(text: unknown, place: TS.Node | undefined): void {
    // Under this key, `shape[key] = Other.prototype` changes every member.
    if (text === "__proto__" && mayBecomeKey(place)) this.noteStore(text, { place, target: undefined });
    if (typeof text === "string" && (!this.strings.has(text) || isMessage(this.strings.get(text))))
      this.strings.set(text, place);
  }

  /** `"get" + name` and `name + "Changed"`. One letter would match too much to mean anything. */
  noteJoined(first: unknown, last: unknown, place: TS.Node | undefined): void {
    const isPart = (text: unknown): text is string => typeof text === "string" && text.length > 1 && NAME.test(text);
    if ((isPart(first) || isPart(last)) && isMessage(place)) return;
    if (isPart(first)) this.prefixes.set(first, place);
    if (isPart(last)) this.suffixes.set(last, place);
  }

  /** `object.key(...args)`. Some built-ins are told from their namesakes by how many arguments they get. */
  noteCall(key: string, count: number, place: TS.Node | undefined): void {
    if (count === 0 && (key === "keys" || key === "entries")) return;
    this.called.set(key === "create" && count > 1 ? "defineProperties" : key, place);
  }

  /** Where code names one of the keys on some object, to read it or to call it. */
  mentionOf(...keys: string[]): TS.Node | undefined {
    return keys.map((key) => this.called.get(key) ?? this.read.get(key)).find((place) => place);
  }

  /** Where the program makes a string that may be this key. Only for a model that is finished. */
  spellingOf(key: string): { place: TS.Node | undefined } | undefined {
    if (this.strings.has(key)) return { place: this.strings.get(key) };
    const [known, wanted] = [(this.letters ??= this.lettersOfStrings()), lettersOf(key)];
    // `prefix + name` and `parts.join("")`, where no part is in sight of the other.
    const heads = [...wanted].map((_, index) => wanted.slice(0, index)).slice(2, -1);
    const head = heads.find((each) => known.has(each) && known.has(wanted.slice(each.length)));
    const [joined] = [
      ...[wanted, head].flatMap((text) =>
        text !== undefined && known.has(text) ? [[text, known.get(text)] as const] : [],
      ),
      ...[...this.prefixes].filter(([prefix]) => key.startsWith(prefix)),
      ...[...this.suffixes].filter(([suffix]) => key.endsWith(suffix)),
    ];
    return joined && { place: joined[1] };
  }

  /** With the words of `"add remove".split(" ")`, and of `new Function("shape", "shape.add = null")`. */
  private lettersOfStrings(): Places {
    const [splits, compiles] = [this.mentionOf("split", "match", "matchAll"), this.mentionOf(...COMPILERS)];
    const found: Places = new Map();
    for (const [text, place] of this.strings) {
      const words = compiles || (splits && LIST_OF_NAMES.test(text)) ? text.split(/[^\p{ID_Continue}$]+/u) : [];
      for (const word of isMessage(place) ? [] : [text, ...words])
        if (word.length < LONGEST_NAME) found.set(lettersOf(word), place);
    }
    return found;
  }
}
