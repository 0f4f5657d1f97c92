// A library's private class or constant has no name at the call, but a function that makes it often has:
//
//   pipe(some(x), map(double))      some(x * 2)
//
// Such a function is tried on operands of which nothing is known. If it then leaves no code, it is a recipe.
import type { Held } from "../inline/loaded";
import { areIdentical, current, type Dynamic, type Value, type Virtual } from "./values";

export interface Maker {
  callee: Held;
  isNew: boolean;
}

export interface Recipe extends Maker {
  parameters: Dynamic[];
  made: Value;
}

export class Makers {
  /** By the constant that they have returned, or by the prototype of the object. Innermost first. */
  private readonly seen = new Map<Value, Maker[]>();
  private readonly recipes = new Map<Maker, Recipe | undefined>();

  constructor(private readonly tryOut: (maker: Maker) => Recipe | undefined) {}

  note(result: Value, maker: Maker): void {
    const kind = result.kind === "virtual" ? result.prototype : result;
    if (kind?.kind !== "held") return;
    const known = this.seen.get(kind) ?? [];
    if (!known.some(({ callee }) => callee === maker.callee)) this.seen.set(kind, [...known, maker]);
  }

  /** The calls that give this constant, or an object just like this one. */
  *waysTo(wanted: Held | Virtual): Generator<Maker & { args: Value[] }> {
    for (const maker of this.seen.get(wanted.kind === "held" ? wanted : (wanted.prototype as Value)) ?? []) {
      if (!this.recipes.has(maker)) this.recipes.set(maker, this.tryOut(maker));
      const recipe = this.recipes.get(maker);
      const args = recipe && argumentsFor(recipe, wanted);
      if (args) yield { ...maker, args };
    }
  }
}

function argumentsFor({ made, parameters }: Recipe, wanted: Held | Virtual): Value[] | undefined {
  if (wanted.kind === "held") return made === wanted && parameters.length === 0 ? [] : undefined;
  if (made.kind !== "virtual" || made.form !== "object" || wanted.form !== "object") return undefined;
  const [own, theirs] = [[...(made.fields ?? [])], [...(wanted.fields ?? [])]];
  if (made.prototype !== wanted.prototype || made.isFrozen || own.length !== theirs.length) return undefined;
  const args = parameters.map((parameter) => theirs[own.findIndex(([, value]) => value === parameter)]?.[1]);
  // The object may have been changed since it was made: `const box = make(1); box.tag = "other"`.
  const agrees = own.every(([key, value], index) => {
    const given = args[parameters.indexOf(value as Dynamic)] ?? value;
    return key === theirs[index][0] && areIdentical(current(given), current(theirs[index][1]));
  });
  return agrees && args.every((each) => !!each) ? args : undefined;
}
