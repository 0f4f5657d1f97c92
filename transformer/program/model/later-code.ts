// Code that we do not follow step by step may run at any time, any number of times. This gives up all that it could change.
//
//   function useFastPath() { ops.add = fastAdd; }      `ops.add` is unsettled
//   function extend() { mixIn(Vector.prototype); }     any member of a Vector may be replaced
import { fieldKey } from "../../ir/classes";
import type * as IR from "../../ir/nodes";
import { forEachChild, staticKey } from "../../ir/traverse";
import type { Variable } from "../../ir/variables";
import { cached } from "../../memo";
import { ts } from "../../typescript";
import type { ImportKind } from "../packages/files";
import type { Heap, Surveyor } from "./heap";
import { findProperty, globalValue, peekProperty } from "./look-up";
import { namesIn } from "./module-exports";
import {
  makesSymbol,
  specifierImportedBy,
  specifierRequiredBy,
  forwardedBy,
  isBuiltinNamed,
  isThing,
  keyFrom,
  Scope,
  settledValueOf,
  unknown,
  type Cell,
  type Code,
  type Exposure,
  type Survey,
  type Thing,
  type Value,
} from "./values";

/** These look at an object's identity or class, and at nothing else. */
const COMPARISONS = new Set(["===", "!==", "==", "!=", "instanceof", "in"]);

/** These do nothing to the object that they are called on, or are given as their only argument. */
const ONLY_LOOK = new Set([
  "Object.create",
  "Object.getPrototypeOf",
  "Object.keys",
  "Object.prototype.hasOwnProperty",
  "Function.prototype.call",
]);

/** These change the object that is their first argument. */
const CHANGE_FIRST = /^Object\.(assign|defineProperty|defineProperties)$/;

/** What `this.constructor` or `Object.getPrototypeOf(instance)` gives: any class or prototype. */
const SHARED = unknown();

export class LaterCode implements Surveyor {
  private readonly surveys = new Map<Code, Map<object | undefined, Map<number, Survey>>>();

  /** `required` loads what a `require` that may never run names, and gives its exports. */
  constructor(
    readonly heap: Heap,
    readonly required: (specifier: string, scope: Scope, kind: ImportKind) => Value,
  ) {}

  /** Gives up on running these now. */
  abandon(nodes: IR.Node[], scope: Scope): void {
    this.heap.schedule(this.surveyOf(scope, (walker) => nodes.forEach((node) => walker.use(node))));
    this.heap.settle();
  }

  ofFunction(code: Code, receiver?: Thing): Survey {
    return this.given(code, receiver, -1);
  }

  ofForward(getter: Value | undefined, exposure: Exposure): Survey | undefined {
    const forward = forwardedBy(getter);
    return forward && this.surveyOf(forward.scope, (walker) => this.heap.expose(walker.look(forward.path), exposure));
  }

  /** Follows an object into a function that is known, so that a mere check such as `this instanceof C` costs nothing. */
  pass(argument: Thing, callee: Value | undefined, index: number): void {
    const code = isThing(callee) ? callee.code : undefined;
    const parameter = code?.body?.parameters[index];
    const isFollowed =
      parameter?.kind === "Identifier" && !parameter.variable.isMutable && !mentionsArguments(code?.body);
    if (!code || !isFollowed) return this.heap.open(argument);
    this.heap.expose(argument, "reached");
    this.follow(code, argument, index);
  }

  follow(code: Code, value: Thing, index: number): void {
    if (!this.surveys.get(code)?.get(value)?.has(index)) this.heap.schedule(this.given(code, value, index));
  }

  /** The survey of a function with an object as one parameter, or for -1 as its `this`. */
  private given(code: Code, value: Thing | undefined, index: number): Survey {
    const byValue = cached(this.surveys, code, () => new Map<object | undefined, Map<number, Survey>>());
    return cached(
      cached(byValue, value, () => new Map<number, Survey>()),
      index,
      () => {
        const scope = new Scope(code.scope);
        const { body } = code;
        const variable = index < 0 ? body?.receiver : (body?.parameters[index] as IR.Identifier).variable;
        if (value && variable) scope.cells.set(variable, this.heap.cell(variable.name, value));
        const isField = ({ value: part }: IR.Slot): boolean => part.kind === "Function" && part.form === "field";
        const parts = [...(body ? [body] : []), ...(code.class?.syntax.slots.filter(isField) ?? [])];
        return this.surveyOf(scope, (walker) => parts.forEach((part) => walker.use(part)));
      },
    );
  }

  private surveyOf(scope: Scope, visit: (walker: Walker) => void): Survey {
    const own = new Scope(scope);
    const survey = (): void => visit(new Walker(this, own, survey));
    return survey;
  }
}

const argumentsUsers = new WeakMap<IR.Node, boolean>();

export function mentionsArguments(node: IR.Node | undefined): boolean {
  const search = (inner: IR.Node): boolean => {
    let isFound = inner.kind === "Meta" && inner.word === "arguments";
    forEachChild(
      inner,
      (child) => (isFound ||= (child.kind !== "Function" || child.form === "arrow") && search(child)),
    );
    return isFound;
  };
  return !!node && cached(argumentsUsers, node, () => search(node));
}

class Walker {
  private readonly heap: Heap;

  constructor(
    private readonly later: LaterCode,
    private readonly scope: Scope,
    private readonly survey: Survey,
  ) {
    this.heap = later.heap;
  }

  private readonly watch = (tracked: Cell | Thing): void => void (tracked.readers ??= new Set()).add(this.survey);

  /** Visits code whose value goes who knows where. */
  readonly use = (node: IR.Node): void => this.heap.open(this.look(node));

  /** Visits code, and gives the value that it has if that is known. */
  look(node: IR.Node): Value | undefined {
    switch (node.kind) {
      case "Literal":
        return node;
      case "Identifier":
        return this.lookAtName(node);
      case "Meta":
        return node.word === "new.target" ? SHARED : undefined;
      case "Member": {
        const owner = this.look(node.object);
        if (staticKey(node.key) !== "__proto__") return this.propertyOf(owner, this.keyOf(node.key));
        return SHARED;
      }
      case "Chain":
        return this.look(node.expression);
      case "Binary": {
        if (node.operator !== "," && !COMPARISONS.has(node.operator)) break;
        const [, right] = [this.look(node.left), this.look(node.right)];
        return node.operator === "," ? right : undefined;
      }
      case "Unary":
        return void (node.operator === "delete" ? this.change(node.operand, "delete") : this.look(node.operand));
      case "Expression":
        return void this.look(node.value);
      case "Call":
      case "New":
        return this.lookAtCall(node);
      case "Update":
        return void this.change(node.target);
      case "Assign":
      case "Declare":
        return this.assign(node);
      case "ForEach":
        this.change(node.target);
        return void [node.source, ...node.body].forEach(this.use);
      case "FunctionDeclaration":
        return this.look(node.value);
      case "ClassDeclaration":
        this.change(node.id);
        return this.look(node.value);
      case "Slot":
        if (ts.isExpressionWithTypeArguments(node.origin.parent))
          return void this.heap.inheritFrom(this.look(node.value));
        break;
      case "Function":
        if (node.dynamicScope && ts.isCallExpression(node.dynamicScope)) this.giveUpScope(this.scope);
        return void [...node.parameters.filter(({ kind }) => kind !== "Identifier"), ...node.body].forEach(this.use);
      case "Opaque":
      case "Verbatim": {
        const specifier = node.kind === "Verbatim" ? specifierRequiredBy(node, this.scope) : undefined;
        if (specifier !== undefined) return this.later.required(specifier, this.scope, "require");
        const imported = node.kind === "Verbatim" ? specifierImportedBy(node) : undefined;
        if (imported !== undefined) return void this.heap.open(this.later.required(imported, this.scope, "import"));
        if (ts.isExportDeclaration(node.origin)) return undefined;
        for (const mention of node.mentions) if (mention.variable.assignment) this.change(mention);
        break;
      }
    }
    forEachChild(node, (child, key) => (key === "test" ? this.look(child) : this.use(child)));
    return undefined;
  }

  /** A direct `eval` can assign to any variable in sight. */
  private giveUpScope(scope: Scope | undefined): void {
    for (; scope; scope = scope.parent) for (const cell of scope.cells.values()) this.heap.unsettle(cell);
  }

  private lookAtName({ variable }: IR.Identifier): Value | undefined {
    const cell = this.scope.cellOf(variable);
    if (!cell) {
      if (variable.kind !== "global") return undefined;
      this.heap.useGlobal(variable.name);
      return globalValue(variable.name);
    }
    this.watch(cell);
    cell.isStill?.(this.watch);
    this.heap.exposeCell(cell, "reached");
    return settledValueOf(cell);
  }

  private keyOf(key: IR.Expression): string | undefined {
    if (key.kind === "PrivateName") return fieldKey(key);
    const value = this.look(key);
    this.heap.open(value);
    return keyFrom(value);
  }

  private propertyOf(owner: Value | undefined, key: string | undefined): Value | undefined {
    if (key !== undefined && !isThing(owner)) this.heap.useGlobal(key);
    if ((key === "constructor" && !isThing(owner)) || (key === "prototype" && owner === SHARED)) return SHARED;
    if (key !== undefined) return owner && peekProperty(owner, key, this.watch);
    if (!isThing(owner)) return undefined;
    this.watch(owner);
    if (isThing(owner.shows)) this.watch(owner.shows);
    for (const each of namesIn(owner)) this.heap.open(peekProperty(owner, each, this.watch));
    return undefined;
  }

  private lookAtCall({ kind, callee: called, args }: IR.Call | IR.New): Value | undefined {
    const owner = called.kind === "Member" ? this.look(called.object) : undefined;
    const key = called.kind === "Member" ? this.keyOf(called.key) : undefined;
    const callee = called.kind === "Member" ? this.propertyOf(owner, key) : this.look(called);
    if (kind === "Call" && isThing(owner) && !isThing(callee)) {
      // In `list.push(x)` the method is not one that we have looked through.
      const found = key === undefined ? undefined : findProperty(owner, key);
      const isSeen = found && "cell" in found && !found.cell.mayHoldUnseenCode && !found.accessors;
      if (!isSeen && !(callee?.kind === "builtin" && ONLY_LOOK.has(callee.name))) this.heap.open(owner);
    }
    // `Vec.prototype.install()` has the prototype itself as `this`.
    if (kind === "Call" && isThing(owner) && isThing(callee) && callee.code?.body?.receiver)
      this.later.follow(callee.code, owner, -1);
    if (makesSymbol(callee)) {
      args.forEach(this.use);
      return { kind: "unknown", isSymbol: true };
    }
    const [first] = args;
    const name = callee?.kind === "builtin" ? callee.name : "";
    if (args.length === 1 && ONLY_LOOK.has(name) && !isThing(owner)) {
      const value = this.look(first);
      if (name === "Object.create") this.heap.inheritFrom(value);
      this.heap.expose(value, "reached");
      return name === "Object.getPrototypeOf" ? SHARED : undefined;
    }
    if (isBuiltinNamed(callee, "require") && first?.kind === "Literal" && typeof first.value === "string")
      return this.later.required(first.value, this.scope, "require");
    const hasSpread = args.some(({ kind }) => kind === "Spread");
    args.forEach((argument, index) => {
      const value = this.look(argument);
      if (isThing(value)) this.later.pass(value, hasSpread ? undefined : callee, index);
      if (value === SHARED && index === 0 && CHANGE_FIRST.test(name))
        this.heap.unsettleShared(
          name === "Object.defineProperty" && args[1] ? this.keyOf(args[1] as IR.Expression) : undefined,
        );
    });
    return undefined;
  }

  private assign({ kind, target, value }: IR.Assign | IR.Declare): Value | undefined {
    if (target.kind === "Member" && value?.kind === "Function") return void this.assignMethod(target, value);
    const given = value && this.look(value);
    const isFollowed = given && (isThing(given) || given === SHARED);
    if (kind === "Declare" && target.kind === "Identifier" && isFollowed && this.alias(target.variable, given))
      return undefined;
    const isTakenApart = kind === "Declare" && target.kind === "ObjectPattern";
    for (const part of isTakenApart ? target.properties : [])
      this.heap.open(part.kind === "Rest" ? given : this.propertyOf(given, this.keyOf(part.key)));
    const global = target.kind === "Member" && isGlobalObject(target.object) && keyFrom(this.look(target.key));
    if (global && given) {
      this.heap.useGlobal(global, given);
      return given;
    }
    if (!isTakenApart) this.heap.open(given);
    if (value || (target.kind === "Identifier" && target.variable.kind !== "var")) this.change(target);
    return undefined;
  }

  /** Follows `const types = Shape.types`, where the variable is one of this code's own. */
  private alias(variable: Variable, value: Value): boolean {
    // What other functions or files do with a module's variable is not in this survey.
    const isLocal = !variable.module || (value === SHARED && !this.scope.module);
    if (variable.assignment || !isLocal || this.scope.parent?.cellOf(variable)) return false;
    const earlier = this.scope.cells.get(variable);
    if (earlier && earlier.value !== value) this.heap.unsettle(earlier);
    if (earlier) return !earlier.isUnsettled;
    this.scope.cells.set(variable, this.heap.cell(variable.name, value));
    // A function above the declaration may use it too.
    this.heap.schedule(this.survey);
    return true;
  }

  private assignMethod(target: IR.Member, method: IR.FunctionNode): void {
    const [owner, key] = [this.look(target.object), this.keyOf(target.key)];
    const hasReceiver = isThing(owner) && !owner.constructors && method.receiver;
    const isSeen = !hasReceiver || this.alias(hasReceiver, owner);
    this.changeProperty(owner, key, isSeen ? "seen" : undefined);
    this.look(method);
  }

  private changeProperty(owner: Value | undefined, key: string | undefined, how?: "seen" | "delete"): void {
    if (isThing(owner)) this.heap.unsettleProperty(owner, key, how);
    else if (owner === SHARED) this.heap.unsettleShared(key);
  }

  private readonly change = (target: IR.Node, how?: "delete"): void => {
    if (target.kind === "Identifier") {
      const cell = this.scope.cellOf(target.variable);
      if (cell) this.heap.unsettle(cell);
    } else if (target.kind === "Member") {
      this.changeProperty(this.look(target.object), this.keyOf(target.key), how);
    } else if (target.kind === "Chain") this.change(target.expression, how);
    else if (["ArrayPattern", "ObjectPattern", "PatternProperty", "Default", "Rest"].includes(target.kind))
      forEachChild(target, (child, key) => (key === "key" || key === "value" ? this.use(child) : this.change(child)));
    else this.use(target);
  };
}

export function isGlobalObject(node: IR.Expression): boolean {
  const { kind, name } = node.kind === "Identifier" ? node.variable : { kind: undefined, name: "" };
  return kind === "global" && ["globalThis", "window", "self", "global"].includes(name);
}
