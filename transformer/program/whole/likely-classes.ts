// Guesses the class of a value from what its author wrote about it: JSDoc, defaults, and what its field is given.
import type TS from "typescript";
import { outcomesOf } from "../../analysis/records";
import type { ValueOf } from "../../inline/world";
import type * as IR from "../../ir/nodes";
import { staticKey } from "../../ir/traverse";
import { cached } from "../../memo";
import { ts } from "../../typescript";
import type { Store } from "../model/key-uses";
import type { Scope, Thing } from "../model/values";
import { isPrototype, type Hierarchy } from "./hierarchy";
import { BY_INITIALIZER, GUESSED, overlap, type Bound, type Receivers } from "./receivers";

const DEEPEST = 6;
/** A field that is given more values than this, by code of any class, says little. */
const MOST_STORES = 12;

export function classNamesOf({ constructors }: Thing): string[] {
  return [...(constructors ?? [])].flatMap(({ origin }) => (origin as TS.ClassDeclaration)?.name?.text ?? []);
}

export class LikelyClasses {
  private byName: Map<string, Bound[]> | undefined;

  constructor(
    private readonly hierarchy: Hierarchy,
    private readonly receivers: Receivers,
  ) {}

  of(node: IR.Expression, valueOf: ValueOf, scope?: Scope, depth = 0): Bound[] {
    const { bounds, certainty } = this.receivers.of(node, valueOf, scope);
    if (certainty > GUESSED || depth > DEEPEST) return bounds;
    const inner = (part: IR.Expression): Bound[] => this.of(part, valueOf, scope, depth + 1);
    const outcomes = outcomesOf(node);
    if (outcomes[0] !== node) return outcomes.flatMap(inner);
    if (node.kind === "Member") return this.inField(staticKey(node.key), inner(node.object), depth + 1);
    if (node.kind !== "Identifier") return bounds;
    const value = valueOf(node.variable);
    const found = [value ? inner(value) : [], this.named(classNameOf(node.variable.declaration)), bounds];
    return found.find(({ length }) => length > 0) ?? [];
  }

  private inField(key: string | undefined, owner: Bound[], depth: number): Bound[] {
    const all = (key !== undefined && this.hierarchy.keys.stores.get(key)) || [];
    const isOfOwner = ({ place }: Store): boolean => !!place && overlap(owner, this.receivers.ofThis(place).bounds);
    const stores = all.some(isOfOwner) ? all.filter(isOfOwner) : all;
    // Only the last step of `a.b = c.d` is followed, or every field would lead to every other.
    const given = ({ value, scope }: Store): Bound[] =>
      value && value.kind !== "Member" ? this.of(value, BY_INITIALIZER, scope, Math.max(depth, DEEPEST - 1)) : [];
    return stores.length > MOST_STORES ? [] : stores.flatMap(given);
  }

  private named(name: string | undefined): Bound[] {
    if (!this.byName) {
      this.byName = new Map();
      for (const prototype of this.hierarchy.holdersOf("constructor").filter(isPrototype))
        for (const each of classNamesOf(prototype))
          cached(this.byName, each, () => []).push({ prototype, isExact: false });
    }
    return (name !== undefined && this.byName.get(name)) || [];
  }
}

/** `Vec`, for `target = new Vec()` or `@param {Vec} target`. A package is parsed without its comments. */
function classNameOf(declaration: TS.Node | undefined): string | undefined {
  if (!declaration || !ts.isParameter(declaration)) return undefined;
  const { parent, initializer, name } = declaration;
  if (initializer && ts.isNewExpression(initializer)) return initializer.expression.getText();
  const comments = parent.getSourceFile().text.slice(parent.pos, declaration.pos);
  return [...comments.matchAll(/@param \{\??(\w+)\} \[?([\w$]+)/g)].find((match) => match[2] === name.getText())?.[1];
}
