// Sums up a package's class, or its function with a prototype, for the optimiser.
import type TS from "typescript";
import { returning } from "../../ir/build";
import { hasFieldOverMember, isPrivateKey, ITERATOR } from "../../ir/classes";
import type * as IR from "../../ir/nodes";
import { find, staticKey } from "../../ir/traverse";
import type { Module } from "../../ir/variables";
import { cached } from "../../memo";
import { hasModifier, ts } from "../../typescript";
import { describeFields, withoutSuper } from "../callees/class-parts";
import { mayAnswerInstanceOf, prototypeOf, type Model } from "../model/model";
import { builtin, finalValueOf, isThing, type Property, type Thing, type Value } from "../model/values";
import type { Bodies } from "./bodies";

export class InstalledClasses {
  private readonly known = new Map<Thing, IR.KnownClass | undefined>();

  constructor(
    private readonly model: Model,
    private readonly bodies: Bodies,
    private readonly frozen: ReadonlySet<Value>,
  ) {}

  of(value: Value | undefined): IR.KnownClass | undefined {
    return isThing(value) ? cached(this.known, value, () => this.summarise(value)) : undefined;
  }

  private summarise(maker: Thing): IR.KnownClass | undefined {
    const { code } = maker;
    const prototype = prototypeOf(maker);
    const isFrozen = this.frozen.has(maker);
    // With `Sub.prototype = Base.prototype` an instance of either is an instance of both.
    if (!code || !prototype || prototype.constructors?.size !== 1) return undefined;
    if (!isFrozen && this.model.doubtAboutPrototypeOf(maker)) return undefined;
    const base = this.of(code.class?.base);
    const isPlain = prototype.prototype === builtin("Object.prototype");
    if (code.class?.base ? !base || prototype.prototype !== prototypeOf(code.class.base) : !isPlain) return undefined;

    const declaration = (code.class?.syntax ?? code.body)?.origin as TS.ClassLikeDeclaration | TS.FunctionExpression;
    const name = declaration.name?.text ?? code.body?.name ?? "";
    const construct = this.bodies.bodyOf(maker);
    const known: IR.KnownClass = {
      name: name || "Class",
      variable: this.bodies.linkToThing(maker, name || "Class", code.scope),
      declaration,
      base,
      isFrozen,
      isInstalled: true,
      mayAnswerInstanceOf: mayAnswerInstanceOf(maker, isFrozen),
      members: new Map(),
      construct,
      parameterFields: [],
      fields: [],
      setsFieldsFirst: false,
    };
    for (const [key, property] of prototype.properties)
      if (key !== "constructor" && (!isPrivateKey(key) || key === ITERATOR || !key.includes("Symbol.")))
        known.members.set(key, this.memberFrom(property, prototype, base));
    if (finalValueOf(prototype.properties.get("constructor")?.cell) !== maker) known.members.set("constructor", {});

    if (ts.isClassLike(declaration)) {
      if (declaration.members.some((member) => hasModifier(member, ts.SyntaxKind.AccessorKeyword))) return undefined;
      describeFields(known, declaration, code.scope.module as Module);
      for (const field of known.fields) field.initializer &&= this.bodies.linked(field.initializer, code.scope);
    }
    known.isFinal =
      isFrozen &&
      !prototype.heirs &&
      [...known.members.values()].some(({ method }) => !!method && !!find(method, makesOwnKind));
    known.construct &&= withoutSuper(known.construct, base);
    return hasFieldOverMember(known) ? undefined : known;
  }

  private memberFrom({ cell, accessors }: Property, prototype: Thing, base: IR.KnownClass | undefined): IR.Members {
    const bodyOf = (value: Value | undefined, form: "method" | "get" | "set"): IR.Members => {
      const body = isThing(value) && !value.code?.class ? this.bodies.bodyOf(value) : undefined;
      // `super` belongs to the class in which a method was written, wherever the method was copied to since.
      const isAtHome = isThing(value) && value.code?.writtenOn === prototype;
      const copy = body && (isAtHome ? withoutSuper(body, base) : body);
      return copy ? { [form]: form === "method" ? copy : { ...copy, form } } : {};
    };
    if (cell.varies) return {};
    if (accessors) return { ...bodyOf(accessors.get, "get"), ...bodyOf(accessors.set, "set") };
    // Reading a flag such as `isVector3` is like running a getter: right for an object that is known to be of the class.
    if (cell.value?.kind === "Literal")
      return { get: { ...returning("get", [], { ...cell.value }), origin: cell.value.origin } };
    return bodyOf(cell.value, "method");
  }
}

function makesOwnKind(node: IR.Node): boolean {
  return node.kind === "New" && node.callee.kind === "Member" && staticKey(node.callee.key) === "constructor";
}
