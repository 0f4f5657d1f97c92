// The things of the model, in the form in which the partial evaluator takes them.
import type TS from "typescript";
import {
  builtinNamed,
  type Fixed,
  type Held,
  type HeldCode,
  type HeldProperty,
  type Key,
  type Known,
  type Outer,
} from "../../inline/loaded";
import { summaryOf } from "../../inline/summary";
import { callBuiltin, literal, member, reference, returning } from "../../ir/build";
import { isPrivateKey, ITERATOR } from "../../ir/classes";
import type * as IR from "../../ir/nodes";
import { rootObjectOf } from "../../ir/traverse";
import { temporary, type Module } from "../../ir/variables";
import { isWrapper } from "../../lift/wrappers";
import { cached } from "../../memo";
import { hasModifier, isDecorated, ts } from "../../typescript";
import { describeFields } from "../callees/class-parts";
import { variableHolding } from "../callees/classes";
import type { Loaded } from "../model/loader";
import { peekProperty } from "../model/look-up";
import type { Model } from "../model/model";
import {
  finalValueOf,
  forwardedBy,
  isOwn,
  OTHER_SYMBOL,
  type Cell,
  type Scope,
  type Thing,
  type Unknown,
  type Value,
} from "../model/values";
import type { Analysis } from "../packages/installed";
import type { Project } from "../project";
import { keepsProperty } from "./beliefs";

type Naming = () => IR.Expression | undefined;

const NAMELESS: Naming = () => undefined;

/** One for each module that is optimised, since it notes whose definitions that module depends on. */
export class HeldValues {
  private readonly known = new Map<object | string, Held | Fixed>();
  private readonly outers = new Map<Scope, Outer>();
  private readonly symbols = new Map<Key, object | string>();

  /** `ofProject` answers for the top-level names of the project's modules. */
  constructor(
    private readonly project: Project,
    private readonly ofProject: Outer,
    private readonly note: (about: TS.Node | undefined) => void,
  ) {}

  private get model(): Model {
    return this.project.models.ofProgram;
  }

  private get bodies(): Analysis["bodies"] {
    return (this.project.installed.analysis as Analysis).bodies;
  }

  /** `name` is one way to name it, in case there is no better. */
  of(value: Value, label: string, name: Naming): Known | undefined {
    if (value.kind === "Literal") return literal(value.value);
    if (value.kind === "builtin") return /^[A-Z]/.test(value.name) ? builtinNamed(value.name) : undefined;
    if (value.kind === "unknown") {
      const { symbol } = value;
      return symbol === undefined
        ? cached(this.known, value, () => this.boundBy(value, label, name) ?? { kind: "fixed", label, name })
        : this.symbolOf(symbol, label, name);
    }
    const { installed, resolver } = this.project;
    if (isOwn(value) ? resolver.hasBoundaries : !installed.mayBeCopied(value.home?.packageName)) return undefined;
    const body = isOwn(value) && !value.code?.class ? value.code?.body : undefined;
    // The resolver finds such a function too, without the model.
    if (
      body?.origin &&
      !installed.fileOf(body.origin) &&
      isAtTopLevel(body) &&
      this.model.madeBy(body.origin) === value
    )
      return this.ofFunction(body, label, name);
    return cached(this.known, value, () => this.held(() => value, label, this.codeOf(value), name, value));
  }

  /** A function that the top level of one of the project's modules makes. */
  ofFunction(body: IR.FunctionNode, label: string, name: Naming): Held {
    const thingOf = (): Thing | undefined => this.model.madeBy(body.origin);
    return cached(this.known, body, () => this.held(thingOf, label, { body, outer: this.ofProject }, name)) as Held;
  }

  /** What the built-in `bind` made is as `(...rest) => Reflect.apply(target, receiver, [...leading, ...rest])`. */
  private boundBy({ bound }: Unknown, label: string, name: Naming): Held | undefined {
    const final = (value: Value): Value => (value.kind === "unknown" && value.inTheEnd?.()) || value;
    const parts = bound ? [bound.target, ...bound.given].map((each) => this.of(final(each), label, NAMELESS)) : [];
    const [target] = parts;
    if (target?.kind !== "held" || !target.code?.body || target.code.class || parts.length < 2) return undefined;
    if (target.own("bind") !== null || target.prototype() !== builtinNamed("Function.prototype")) return undefined;
    const [variables, rest] = [parts.map(() => temporary(label)), temporary("rest")];
    const [callee, receiver, ...leading] = variables.map((variable) => reference(variable));
    const list: IR.ArrayLiteral = { kind: "Array", elements: [...leading, { kind: "Spread", value: reference(rest) }] };
    const body = returning("arrow", [], callBuiltin("Reflect", "apply", [callee, receiver, list]));
    body.parameters = [{ kind: "Rest", target: reference(rest) }];
    const outer: Outer = {
      valueOf: (node) => (node.kind === "Identifier" ? parts[variables.indexOf(node.variable)] : undefined),
      nameOf: () => undefined,
    };
    return this.held(() => undefined, label, { body, outer, isMadeByCall: true }, name);
  }

  private held(
    thingOf: () => Thing | undefined,
    label: string,
    code: HeldCode | undefined,
    given: Naming,
    thing?: Thing,
  ): Held {
    const properties = new Map<Key, HeldProperty | null | undefined>();
    const held: Held = {
      kind: "held",
      type: code || thing?.code ? "function" : thing?.isArray ? "array" : "object",
      isInstalled: !!thing && !isOwn(thing),
      label,
      code,
      name: () => this.nameOf(thing, label) ?? given(),
      own: (key) => cached(properties, key, () => this.propertyOf(held, thingOf(), key)),
      keys: () => this.keysOf(thingOf()),
      prototype: () => {
        const owner = thingOf();
        // `load.constructor.name` is "AsyncFunction".
        if (code?.body?.isAsync || code?.body?.isGenerator) return undefined;
        if (code && !code.class && owner?.prototype.kind === "builtin") return builtinNamed("Function.prototype");
        const above = owner && this.keeps(owner, "__proto__") ? owner.prototype : undefined;
        return above && above.kind !== "unknown" ? this.of(above, `the prototype of ${label}`, NAMELESS) : undefined;
      },
    };
    return held;
  }

  private nameOf(thing: Thing | undefined, label: string): IR.Expression | undefined {
    if (!thing) return undefined;
    if (!isOwn(thing))
      return reference(
        this.bodies.linkToThing(thing, label.replace(/\W/g, "") || "shared", (thing.home as Loaded).scope),
      );
    const holder =
      thing.origin &&
      thing.code &&
      this.model.madeBy(thing.origin) === thing &&
      variableHolding(thing.origin, this.project);
    return holder && holder.module && !holder.isMutable ? reference(holder) : undefined;
  }

  private symbolOf(identity: object | string, label: string, name: Naming): Held {
    const held = cached(this.known, identity, () => ({
      kind: "held",
      type: "symbol",
      isInstalled: false,
      label,
      name: typeof identity === "string" ? () => callBuiltin("Symbol", "for", [literal(identity)]) : name,
      own: () => undefined,
      keys: () => undefined,
      prototype: () => undefined,
    })) as Held;
    this.symbols.set(held, identity);
    return held;
  }

  private keeps(thing: Thing, key: string | undefined): boolean {
    if (isOwn(thing)) this.note(thing.origin);
    return keepsProperty(this.model, thing, key);
  }

  private propertyOf(held: Held, thing: Thing | undefined, key: Key): HeldProperty | null | undefined {
    const name =
      typeof key === "string"
        ? key
        : key.kind === "held"
          ? OTHER_SYMBOL
          : key.name === "Symbol.iterator"
            ? ITERATOR
            : `\0#${key.name}`;
    if (!thing || thing.isTypedArray || thing.entries || !this.keeps(thing, name)) return undefined;
    const path: Naming = () => {
      const owner = typeof key === "string" && !isPrivateKey(key) ? held.name() : undefined;
      return owner && member(owner, name);
    };
    const data = (
      given: Value | undefined,
      isEnumerable = true,
      isWritable = !thing.isFrozen,
    ): HeldProperty | undefined => {
      const value = given && this.of(given, typeof key === "string" ? key : "a symbol", path);
      return value && { value, isEnumerable, isWritable: isWritable && !thing.mayBeFrozenLater };
    };
    const property = thing.properties.get(name);
    if (thing.shows || (thing.isNamespace && property) || forwardedBy(property?.accessors?.get)) {
      const value = peekProperty(thing, name);
      // That an export is missing may only mean that we have not seen it.
      if (value || !property?.accessors)
        return value?.kind === "Literal" && value.value === undefined
          ? undefined
          : data(value, property?.isEnumerable, false);
    }
    if (!property) return thing.isNamespace || thing.prototype.kind === "unknown" ? undefined : null;
    if (name === OTHER_SYMBOL) {
      const identity = this.symbols.get(key) as object;
      return thing.symbols && (thing.symbols.has(identity) ? data(thing.symbols.get(identity)) : null);
    }
    const { cell, accessors, isEnumerable, isWritable } = property;
    if (!accessors) return data(finalValueOf(cell), isEnumerable, isWritable);
    const [get, set] = [accessors.get, accessors.set].map((half) => half && this.of(half, name, NAMELESS));
    return cell.varies || !get !== !accessors.get || !set !== !accessors.set
      ? undefined
      : { get, set, isEnumerable, isWritable };
  }

  private keysOf(thing: Thing | undefined): Key[] | undefined {
    if (
      !thing ||
      thing.shows ||
      thing.isNamespace ||
      thing.prototype.kind === "unknown" ||
      !this.keeps(thing, undefined)
    )
      return undefined;
    const keys = [...thing.properties.keys()];
    return keys.some(isPrivateKey) ? undefined : keys;
  }

  private codeOf({ code, origin }: Thing): HeldCode | undefined {
    if (!code || code.isForeign) return undefined;
    const { body, scope } = code;
    const outer = cached(this.outers, scope, () => this.outerOf(scope));
    if (!code.class) return { body, outer, isMadeByCall: isInFunction(origin) };
    const declaration = code.class.syntax.origin as TS.ClassLikeDeclaration;
    const base = code.class.base && this.of(code.class.base, "a base class", NAMELESS);
    const isUnusual = (each: TS.Node): boolean => isDecorated(each) || hasModifier(each, ts.SyntaxKind.AccessorKeyword);
    if ([declaration, ...declaration.members].some(isUnusual) || (code.class.base && !base)) return undefined;
    const parts: Partial<IR.KnownClass> = { construct: body, fields: [] };
    describeFields(parts as IR.KnownClass, declaration, scope.module as Module);
    const { fields, parameterFields, setsFieldsFirst, obstacle } = parts as IR.KnownClass;
    // The base's constructor could call a private method before the object has it.
    const hasLateMethods =
      !!base &&
      declaration.members.some((each) => ts.isFunctionLike(each) && !!each.name && ts.isPrivateIdentifier(each.name));
    // Each call of `() => class { #value; }` makes a private name of its own.
    const hasOwnNames =
      isInFunction(origin) && declaration.members.some(({ name }) => !!name && ts.isPrivateIdentifier(name));
    return obstacle || hasLateMethods || hasOwnNames
      ? undefined
      : { body, outer, class: { fields, parameterFields, setsFieldsFirst, base } };
  }

  private outerOf(scope: Scope): Outer {
    const isOfProject = ({ variable }: IR.Identifier): boolean =>
      !!variable.module && !this.project.installed.fileOf(variable.module.file);
    const nameOf = (node: IR.Identifier): IR.Identifier | undefined => {
      const cell = scope.cellOf(node.variable);
      if (isOfProject(node) || (!cell && node.variable.kind === "global")) return this.ofProject.nameOf(node);
      return cell && !isOwn(cell) ? reference(this.bodies.linkTo(cell, scope), node.origin) : undefined;
    };
    const values = new Map<Cell, Known | undefined>();
    return {
      nameOf,
      valueOf: (node) => {
        if (isOfProject(rootObjectOf(node) as IR.Identifier)) return this.ofProject.valueOf(node);
        const cell = node.kind === "Identifier" ? scope.cellOf(node.variable) : undefined;
        // The project's code may call a closure before the function that made it has finished.
        if (!cell || node.kind !== "Identifier" || (node.isEarly && isOwn(cell))) return undefined;
        return cached(values, cell, () => {
          const value = finalValueOf(cell);
          return value && this.of(value, node.variable.name, () => nameOf(node));
        });
      },
    };
  }
}

/** Whether all its free names are its module's. */
export function isAtTopLevel(body: IR.FunctionNode): boolean {
  return summaryOf(body).free.every(({ node: { variable } }) => variable.module || variable.kind === "global");
}

function isInFunction(syntax: TS.Node | undefined): boolean {
  const around = syntax && ts.findAncestor(syntax.parent, ts.isFunctionLike);
  return !!around && !isWrapper(around);
}
