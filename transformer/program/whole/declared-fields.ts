// The classes that a listed package's types declare for its fields. Its JavaScript seldom shows them, since most fields
// are given a constructor's argument. Only `trust` lets them count.
//
//   class Ray { origin: Vec; }        this.origin.copy(other)
import type TS from "typescript";
import { cached } from "../../memo";
import { resolveAlias, ts } from "../../typescript";
import { peekProperty } from "../model/look-up";
import { prototypeOf } from "../model/model";
import type { WithModels } from "../model/models";
import { isOwn, isThing, type Thing } from "../model/values";
import { chainOf, isPrototype, type Hierarchy } from "./hierarchy";

export interface DeclaredField {
  /** The class, and any other that has all its methods and so may pass for it. */
  prototypes: Thing[];
  /** A few of those methods. Each class that does not pass lacks one. */
  telling: string[];
  /** The field holds an array of those. */
  isList: boolean;
}

export class DeclaredFields {
  private readonly symbols = new Map<Thing, Set<TS.Symbol>>();
  /** With two copies of a package loaded, a value of its type may be of either. */
  private readonly prototypes = new Map<TS.Symbol, Set<Thing | undefined>>();
  private readonly fields = new Map<Thing, Map<string, DeclaredField | undefined>>();

  constructor(
    private readonly project: WithModels,
    private readonly hierarchy: Hierarchy,
  ) {
    const { checker, graph } = project;
    const { loader } = hierarchy.model;
    const read = new Set<string>();
    for (const [specifier, loaded] of loader.entries) {
      const module = checker.getSymbolAtLocation(specifier);
      const interop = loader.interopOf(graph.edgeOf({ importer: specifier.getSourceFile(), specifier }));
      const entry = `${interop} ${loaded.fileName}`;
      if (!module || read.has(entry)) continue;
      read.add(entry);
      for (const exported of checker.getExportsOfModule(module)) {
        const symbol = resolveAlias(checker, exported);
        if (!(symbol.flags & ts.SymbolFlags.Class)) continue;
        const maker = peekProperty(loader.namespaceOf(loaded, interop), exported.name);
        const prototype = isThing(maker) && !isOwn(maker) ? prototypeOf(maker) : undefined;
        cached(this.prototypes, symbol, () => new Set()).add(prototype);
        if (prototype) cached(this.symbols, prototype, () => new Set()).add(symbol);
      }
    }
  }

  /** For the instances of the class, and of its subclasses. */
  of(owner: Thing, key: string): DeclaredField | undefined {
    return cached(
      cached(this.fields, owner, () => new Map()),
      key,
      () => this.declared(owner, key),
    );
  }

  private declared(owner: Thing, key: string): DeclaredField | undefined {
    const { checker } = this.project;
    const [symbol, another] =
      chainOf(owner)
        .map((each) => this.symbols.get(each))
        .find(Boolean) ?? [];
    const property = symbol && !another ? checker.getDeclaredTypeOfSymbol(symbol).getProperty(key) : undefined;
    // A type parameter says nothing of what a subclass or a user puts there, and nor does a union.
    const type = property && checker.getTypeOfSymbol(property).getNonNullableType();
    if (!type) return undefined;
    const isList = checker.isArrayType(type);
    const held = isList ? checker.getTypeArguments(type as TS.TypeReference)[0].getNonNullableType() : type;
    const isInstance = ((held as TS.TypeReference).target ?? held).isClass();
    const [prototype, ...others] = (isInstance && this.prototypes.get(held.symbol)) || [];
    const passing = prototype && others.length === 0 ? this.passingFor(prototype, held) : undefined;
    return passing && { ...passing, isList };
  }

  /** Types compare by their members. Undefined if a mere object may pass, as any may for a class with no method. */
  private passingFor(prototype: Thing, type: TS.Type): Omit<DeclaredField, "isList"> | undefined {
    const { hierarchy } = this;
    const isMethod = ({ flags, name }: TS.Symbol): boolean =>
      !!(flags & ts.SymbolFlags.Method) &&
      chainOf(prototype).some((holder) => hierarchy.definitionOn(holder, name, "method"));
    // Any object may have been given one of the others.
    const isOnlyInherited = (key: string): boolean => !(key in Object.prototype) && !hierarchy.keys.stores.has(key);
    const isRequired = ({ flags }: TS.Symbol): boolean => !(flags & ts.SymbolFlags.Optional);
    const methods = type
      .getProperties()
      .filter(isMethod)
      .filter(isRequired)
      .map(({ name }) => name)
      .filter(isOnlyInherited);
    const [alike, telling] = [[] as Thing[], new Set(methods.slice(0, 1))];
    for (const holder of new Set(methods.flatMap((key) => hierarchy.holdersOf(key)))) {
      const chain = chainOf(holder);
      const lacking = [...telling, ...methods].find((key) => !chain.some(({ properties }) => properties.has(key)));
      if (lacking !== undefined) telling.add(lacking);
      else if (!chain.includes(prototype)) alike.push(holder);
    }
    return methods.length > 0 && alike.every(isPrototype)
      ? { prototypes: [prototype, ...alike], telling: [...telling] }
      : undefined;
  }
}
