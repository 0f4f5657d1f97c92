// Code that we do not follow step by step may run at any time, any number of times. It is read once, and each
// expression becomes the flow of the things that it may give. Syntax that is not on this list gives them up.
//
//   function useFastPath() { ops.add = fastAdd; }      `ops.add` varies
//   function extend() { mixIn(Vector.prototype); }     whatever mixIn does to its parameter, it does to that prototype
import type TS from "typescript";
import { literal, member, reference } from "../../ir/build";
import { fieldKey } from "../../ir/classes";
import type * as IR from "../../ir/nodes";
import { isLogicalAssignment } from "../../ir/timing";
import { boundVariables, forEachChild } from "../../ir/traverse";
import { isNamespaceProperty, type Variable } from "../../ir/variables";
import { cached } from "../../memo";
import { ts } from "../../typescript";
import { isStatic, keyOfMember } from "../callees/class-parts";

import { Flow, OPEN, STORED } from "./flow";
import type { Heap, Values } from "./heap";
import { COMPILERS, type Store } from "./key-uses";
import { peek } from "./look-up";
import { hasListedKey } from "./listed-keys";
import { closureOf, mentionsMeta, type Modules } from "./machine";
import { namesMergeTarget, noteMergeTargets, startsWithName } from "./merge-targets";
import { Operations, type Arguments, type Frame } from "./operations";
import { noteKeysIn } from "./syntax-keys";
import {
  ANY_KEY,
  isThing,
  keyFrom,
  LISTED_KEY,
  UNDEFINED,
  UNTRACKED,
  type Code,
  type Possible,
  type Scope,
  type Thing,
  type Value,
} from "./values";

/** In nodes. Each module adds one for each character of its text. */
const BUDGET = 2_000_000;

/** These give objects members that no code names. */
const NOTED_GLOBALS = new Set(["Proxy", "structuredClone", "postMessage"]);

export class LaterCode {
  readonly operations: Operations;
  /** The variables that have no cell. Every call of a function shares them. */
  readonly locals = new Map<Variable, Values>();
  /** How many more nodes may be read. One function may be read for many closures. */
  budget = BUDGET;
  private readonly frames = new Map<Code, Frame>();

  constructor(
    readonly heap: Heap,
    readonly modules: Modules,
  ) {
    this.operations = new Operations(
      heap,
      (code) => this.frameOf(code),
      () => modules.packageAt(heap.place),
    );
  }

  /** Gives up on running these now. The flow is that of the last. */
  abandon(nodes: IR.Node[], scope: Scope, dynamicScope?: TS.Node): Values {
    const { place, anything, nothing } = this.heap;
    const reading = new Reading(
      this,
      scope,
      { receiver: anything, result: scope.result ?? new Flow() },
      !!dynamicScope,
    );
    reading.giveUpScope(dynamicScope);
    const last = nodes.map((node) => reading.flowOf(node)).at(-1);
    this.heap.place = place;
    this.heap.drain();
    return last ?? nothing;
  }

  private frameOf(code: Code): Frame {
    return cached(this.frames, code, () => {
      const { heap } = this;
      const { body } = code;
      const frame: Frame = {
        receiver: new Flow(),
        parameters: body?.parameters.map(() => new Flow()) ?? [],
        takesMore: body?.parameters.at(-1)?.kind === "Rest" || mentionsMeta(body, "arguments"),
        result: new Flow(),
      };
      let isRead = false;
      const read = (): void => {
        if (!isRead) new Reading(this, code.scope, frame, !!body?.dynamicScope).ofFunction(code, frame);
        isRead = true;
      };
      if (!code.isForeign) heap.defer(read);
      else {
        heap.add(frame.result, UNTRACKED);
        for (const given of [frame.receiver, ...frame.parameters])
          heap.each(given, (item) => isThing(item) && heap.defer(read));
      }
      return frame;
    });
  }
}

/** `Shapes.unit` for the `unit` of `namespace Shapes { export const unit = 1; }`. Any other node stands for itself. */
export function asProperty<Node extends IR.Node>(node: Node): Node | IR.Member {
  const variable = node.kind === "Identifier" && isNamespaceProperty(node.variable) && node.variable;
  return variable && variable.container
    ? { ...member(reference(variable.container.variable), variable.name), origin: node.origin }
    : node;
}

/** One reading of a function, or of some statements. */
class Reading {
  private readonly heap: Heap;
  private readonly operations: Operations;

  /** With `isDynamic`, syntax such as `eval` hides which variable a name means. */
  constructor(
    private readonly later: LaterCode,
    private readonly scope: Scope,
    private readonly frame: Pick<Frame, "receiver" | "result">,
    private readonly isDynamic: boolean,
  ) {
    this.heap = later.heap;
    this.operations = later.operations;
  }

  ofFunction({ body, class: made }: Code, { receiver, parameters, result }: Frame): void {
    const { heap, operations } = this;
    for (const { origin, value } of made?.syntax.slots ?? []) {
      const isField = value.kind === "Function" && value.form === "field" && !isStatic(origin);
      if (!isField) continue;
      const key = keyOfMember(origin as TS.ClassElement);
      const initial = operations.call(this.flowOf(value), heap.anything, []);
      operations.store((key && fieldKey(key)) ?? ANY_KEY, initial);
    }
    if (!body) return;
    heap.at(body.origin);
    this.giveUpScope(body.dynamicScope);
    if (body.receiver) heap.pipe(receiver, this.variable(body.receiver));
    // `super.add = other` sets a property of `this`, without naming it.
    if (body.form !== "arrow" && mentionsMeta(body, "super")) operations.open(receiver);
    body.parameters.forEach((parameter, index) => {
      this.assign(parameter, parameters[index]);
      if (mentionsMeta(body, "arguments")) this.assign(parameter, heap.anything);
      for (const variable of made ? boundVariables(parameter) : []) {
        const { declaration } = variable;
        if (declaration && ts.isParameterPropertyDeclaration(declaration, declaration.parent))
          operations.store(variable.name, this.variable(variable));
      }
    });
    const isSuspended = body.isAsync || body.isGenerator;
    const inner = isSuspended
      ? new Reading(this.later, this.scope, { receiver, result: new Flow() }, this.isDynamic)
      : this;
    if (isSuspended) {
      operations.open(inner.frame.result);
      heap.add(result, UNTRACKED);
    }
    for (const statement of body.body) inner.flowOf(statement);
  }

  /** A direct `eval` can read and assign any variable in sight. */
  giveUpScope(cause: TS.Node | undefined): void {
    this.heap.keys.unreadAt ??= cause;
    if (!cause || !ts.isCallExpression(cause)) return;
    for (let scope: Scope | undefined = this.scope; scope; scope = scope.parent) {
      for (const cell of scope.cells.values()) {
        if (!cell.isConstant) this.heap.add(this.heap.vary(cell), UNTRACKED);
        this.heap.exposeCell(cell, OPEN);
      }
    }
  }

  private readonly open = (node: IR.Node): void => {
    const flow = this.flowOf(node);
    this.heap.at(node.origin);
    this.operations.open(flow);
  };

  private readonly convert = (node: IR.Node): Values => {
    this.operations.convert(this.flowOf(node));
    return this.heap.nothing;
  };

  /** Reads code, and gives what its value may be. */
  flowOf(written: IR.Node): Values {
    const { heap, operations } = this;
    if (--this.later.budget < 0) return heap.anything;
    const node = asProperty(written);
    switch (node.kind) {
      case "Literal":
        return heap.flowOf(node);
      case "Identifier":
        return this.variable(node.variable);
      case "Meta":
        return node.word === "new.target" ? operations.read(heap.anything, "constructor") : heap.anything;
      case "Function":
        return this.closure(node);
      case "Member":
        return this.property(this.flowOf(node.object), node);
      case "Call":
      case "New":
        return this.call(node);
      case "Chain":
        return this.flowOf(node.expression);
      case "Array":
        return this.container(node);
      case "Object":
        return this.objectWithMethods(node) ?? this.container(node);
      case "Spread":
        return operations.iterate(this.flowOf(node.value));
      case "Template":
        if (node.tag)
          return this.call({
            kind: "Call",
            callee: node.tag,
            args: [literal(""), ...node.values],
            origin: node.origin,
          });
        node.values.forEach(this.convert);
        if (node.values.length === 0) heap.keys.noteString(node.strings[0].cooked, node.origin);
        else heap.keys.noteJoined(node.strings[0].cooked, node.strings.at(-1)?.cooked, node.origin);
        return heap.anything;
      case "Unary":
        if (node.operator === "delete") return this.remove(node.operand);
        if (["+", "-", "~"].includes(node.operator)) return this.convert(node.operand);
        this.flowOf(node.operand);
        return node.operator === "typeof" ? heap.anything : heap.nothing;
      case "Binary":
        return this.binary(node);
      case "Logical":
        return this.either(this.flowOf(node.left), this.flowOf(node.right));
      case "Conditional":
        this.flowOf(node.test);
        return this.either(this.flowOf(node.then), this.flowOf(node.otherwise));
      case "Update":
        this.convert(node.target);
        return this.assign(node.target, heap.nothing, node);
      case "Assign": {
        const value = this.flowOf(node.value);
        if (node.operator === "=") return this.assign(node.target, value, node.value);
        const old = this.flowOf(node.target);
        if (isLogicalAssignment(node)) return this.either(old, this.assign(node.target, value, node.value));
        for (const operand of [old, value]) operations.convert(operand);
        return this.assign(node.target, node.operator === "+=" ? heap.anything : heap.nothing, node);
      }
      case "Declare": {
        const value = node.value ? this.flowOf(node.value) : heap.nothing;
        // Disposing of it calls a method.
        if (node.keyword.endsWith("using")) operations.open(value);
        return node.value || node.keyword !== "var" ? this.assign(node.target, value) : value;
      }
      case "FunctionDeclaration":
      case "ClassDeclaration":
        return this.assign(node.id, this.flowOf(node.value));
      case "ForEach": {
        const source = this.flowOf(node.source);
        if (node.form === "await of") operations.open(source);
        if (node.form === "in") {
          heap.keys.walks.push(node);
          heap.each(source, (item) => heap.noteListed(item));
        }
        this.assign(node.target, node.form === "in" ? heap.anything : operations.iterate(source));
        for (const statement of node.body) this.flowOf(statement);
        return heap.nothing;
      }
      case "Catch":
        if (node.target) this.assign(node.target, heap.anything);
        for (const statement of node.body) this.flowOf(statement);
        return heap.nothing;
      case "Return":
        heap.at(node.origin);
        if (node.value) heap.pipe(this.flowOf(node.value), this.frame.result);
        return heap.nothing;
      case "Export": {
        const variable = this.scope.module?.variables.get(node.origin);
        if (variable) return this.assign(reference(variable), this.flowOf(node.value));
        break;
      }
      case "Expression":
      case "If":
      case "Loop":
      case "Switch":
      case "Case":
      case "Try":
      case "Block":
        forEachChild(node, (child) => this.flowOf(child));
        return heap.nothing;
      case "Namespace":
        noteKeysIn(heap.keys, node, this.scope);
        this.assign(node.id, heap.anything);
        break;
      case "Slot":
        if (!ts.isExpressionWithTypeArguments(node.origin.parent)) break;
        heap.at(node.origin);
        heap.exposeAll(this.flowOf(node.value), STORED);
        return heap.anything;
      case "Opaque":
      case "Verbatim": {
        if (ts.isExportDeclaration(node.origin)) return heap.nothing;
        heap.at(node.origin);
        const required = node.kind === "Verbatim" && this.later.modules.loadedBy(node, this.scope, false);
        if (required) return heap.flowOf(required);
        noteKeysIn(heap.keys, node, this.scope);
        for (const mention of node.mentions) if (mention.variable.assignment) this.assign(mention, heap.anything);
        for (const variable of node.kind === "Opaque" ? node.declares : node.self ? [node.self] : [])
          if (!variable.imported) this.assign(reference(variable), heap.anything);
        break;
      }
    }
    forEachChild(node, this.open);
    return heap.anything;
  }

  private variable(variable: Variable): Values {
    const { heap, later, scope } = this;
    const cell = scope.cellOf(variable);
    if (!cell && variable.kind === "global") {
      if (NOTED_GLOBALS.has(variable.name)) heap.keys.read.set(variable.name, heap.place);
      return this.operations.global(variable.name);
    }
    if (!cell && isOfSomeModule(variable)) return later.modules.strangerFor(variable);
    if (cell?.isConstant && cell.value && !cell.varies && !this.isDynamic) {
      cell.isSeen = true;
      return heap.flowOf(cell.value);
    }
    const flow = cell ? heap.flowIn(cell) : cached(later.locals, variable, () => new Flow<Possible>());
    if (this.isDynamic) {
      heap.add(flow, UNTRACKED);
      this.operations.open(flow);
    }
    return flow;
  }

  private closure(body: IR.FunctionNode): Values {
    const { heap } = this;
    const made = heap.flowOf(closureOf(heap, { body, scope: this.scope }));
    heap.keys.madeLater.add(body.origin);
    if (body.self) heap.pipe(made, this.variable(body.self));
    // It is read whether or not we see it called.
    this.operations.call(made, heap.nothing, []);
    return made;
  }

  private either(first: Values, second: Values): Values {
    if (first === second || second === this.heap.nothing) return first;
    if (first === this.heap.nothing) return second;
    const both = new Flow<Possible>();
    for (const part of [first, second]) this.heap.pipe(part, both);
    return both;
  }

  private binary({ operator, left, right, origin }: IR.Binary): Values {
    const { heap, operations } = this;
    const [first, second] = [this.flowOf(left), this.flowOf(right)];
    if (operator === ",") return second;
    heap.at(origin);
    if (operator === "+") heap.keys.noteJoined(this.textOf(left), this.textOf(right), origin);
    if (operator === "instanceof") operations.instanceOf(first, second);
    else if (operator !== "===" && operator !== "!==") {
      operations.convert(first);
      if (operator !== "in") operations.convert(second);
    }
    return operator === "+" ? heap.anything : heap.nothing;
  }

  private constantOf(node: IR.Expression): Value | undefined {
    if (node.kind === "Literal") return node;
    if (node.kind === "Member") return isSymbolFunction(node.object) ? peek(node, this.scope) : undefined;
    if (node.kind !== "Identifier" || node.variable.kind === "global") return undefined;
    const [cell, { isMutable, initializer }] = [this.scope.cellOf(node.variable), node.variable];
    if (cell) return cell.isConstant && !cell.varies ? cell.value : undefined;
    return !isMutable && !node.isEarly && initializer?.kind === "Literal" ? initializer : undefined;
  }

  private textOf(node: IR.Expression): IR.Primitive {
    const value = this.constantOf(node);
    return value?.kind === "Literal" ? value.value : undefined;
  }

  /** The key if it is always the same, or else what it may be. */
  private keyOf(node: IR.Expression): string | Values {
    const key = keyFrom(this.constantOf(node)) ?? fieldKey(node);
    if (key !== undefined) return key;
    const flow = this.flowOf(node);
    this.operations.convert(flow);
    // With a number in it, a sum is not the name of any property that matters.
    const isIndex = node.kind === "Binary" && [node.left, node.right].some(isArithmetic);
    return isIndex ? this.heap.nothing : flow;
  }

  private nameOf(node: IR.Expression): string {
    const key = this.keyOf(node);
    return typeof key === "string" ? key : ANY_KEY;
  }

  private property(owners: Values, node: IR.Member | IR.PatternProperty): Values {
    const key = this.keyOf(node.key);
    this.heap.at(node.origin);
    if (typeof key === "string") this.heap.keys.read.set(key, this.heap.place);
    if (typeof key === "string" && node.kind === "Member") this.heap.keys.noteAccess(node, key);
    return typeof key === "string" ? this.operations.read(owners, key) : this.operations.readComputed(owners, key);
  }

  private call(node: IR.Call | IR.New): Values {
    const { heap, operations } = this;
    const called = asProperty(node.callee.kind === "Chain" ? node.callee.expression : node.callee);
    const isMethod = node.kind === "Call" && called.kind === "Member";
    const target = this.flowOf(isMethod ? called.object : called);
    const key = isMethod ? this.nameOf(called.key) : undefined;
    let args: Arguments = node.args.map((argument) => this.flowOf(argument));
    heap.at(node.origin);
    if (node.kind === "Call" && namesMergeTarget(node, !!this.later.modules.packageAt(heap.place)))
      noteMergeTargets(heap, args[0]);
    if (node.args.some(({ kind }) => kind === "Spread")) args = void args.forEach(operations.open);
    if (key !== undefined) heap.keys.noteCall(key, args?.length ?? Infinity, heap.place);
    if (isMethod) heap.keys.noteAccess(called, key as string);
    if (isCompiler(called)) heap.keys.noteCall(called.variable.name, node.args.length, heap.place);
    if (key === "setPrototypeOf")
      heap.keys.noteStore("__proto__", {
        place: node.origin,
        target: node.args[0]?.kind === "Spread" ? undefined : node.args[0],
      });
    if (key !== undefined) return operations.invoke(target, isMethod && hasListedKey(called) ? LISTED_KEY : key, args);
    return node.kind === "New" ? operations.construct(target, args) : operations.call(target, heap.anything, args);
  }

  /** Its keys are kept apart, since a call of one of its functions may be worth inlining. */
  private objectWithMethods({ properties, origin }: IR.ObjectLiteral): Values | undefined {
    const { heap } = this;
    const isNamed = (part: IR.Property | IR.Spread): part is IR.Property =>
      part.kind === "Property" && part.form !== "prototype" && part.key.kind === "Literal";
    if (!properties.some(({ value }) => value.kind === "Function") || !properties.every(isNamed)) return undefined;
    const made = heap.thing({ origin });
    for (const { key, value } of properties) {
      const [name, flow] = [this.nameOf(key), this.flowOf(value)];
      this.noteStore(name, "literal", value, value.origin);
      const form = accessorFormOf(value);
      const given: Value = { kind: "unknown", flow };
      const accessors = form
        ? { ...made.properties.get(name)?.accessors, kind: "accessors" as const, [form]: given }
        : undefined;
      heap.attach(made, name, { cell: heap.cell(name, given), accessors, isEnumerable: true, isWritable: true });
    }
    return heap.flowOf(made);
  }

  /** One thing stands for all that the literal makes, from the time that it holds anything which we track. */
  private container(node: IR.ArrayLiteral | IR.ObjectLiteral): Values {
    const { heap, operations } = this;
    const hasBase =
      node.kind === "Object" && node.properties.some((part) => part.kind === "Property" && part.form === "prototype");
    const parts = (node.kind === "Array" ? node.elements : node.properties).map((part) => {
      if (part.kind !== "Property" && node.kind === "Array") return this.flowOf(part);
      if (part.kind !== "Property") return operations.read(this.flowOf((part as IR.Spread).value), ANY_KEY);
      if (part.form !== "prototype")
        this.noteStore(this.nameOf(part.key), hasBase ? undefined : "literal", part.value, part.origin);
      const value = this.flowOf(part.value);
      if (part.form === "prototype") heap.each(value, (base) => heap.giveUpBase(base));
      return part.value.kind === "Function" ? (operations.open(value), heap.anything) : value;
    });
    const tracked = parts.filter((part) => part !== heap.nothing && part !== heap.anything);
    heap.at(node.origin);
    if (node.kind === "Array" && startsWithName(node) && this.later.modules.packageAt(heap.place))
      noteMergeTargets(heap, parts[0]);
    // A getter gets the object as `this`, with no call in sight.
    const hasHiddenReceiver = (part: IR.Property | IR.Spread): boolean =>
      part.kind === "Property" && (part.form === "prototype" || !!accessorFormOf(part.value));
    if (node.kind === "Object" && node.properties.some(hasHiddenReceiver)) tracked.splice(0).forEach(operations.open);
    if (tracked.length === 0) return heap.anything;
    const result = new Flow<Possible>();
    heap.add(result, UNTRACKED);
    let made: Thing | undefined;
    for (const part of tracked) {
      heap.each(part, (item) => {
        if (item.kind === "builtin") heap.expose(item, OPEN);
        if (!isThing(item)) return;
        if (!made) {
          made = heap.thing({ contents: new Flow(), isArray: node.kind === "Array" });
          heap.add(made.contents as Values, UNTRACKED);
          heap.add(result, made);
        }
        heap.add(made.contents as Values, item);
      });
    }
    return result;
  }

  private noteStore(key: string, target: Store["target"], value: Store["value"], place: Store["place"]): void {
    if (key !== ANY_KEY)
      this.heap.keys.noteStore(key, { place, target, value, scope: this.scope, isDefinition: !target });
  }

  /** Gives `value` back. `source` is the expression that gave it. */
  private assign(written: IR.Node, value: Values, source?: IR.Expression): Values {
    const { heap, operations } = this;
    const target = asProperty(written);
    if (target.kind === "Identifier") {
      const { variable } = target;
      const cell = this.scope.cellOf(variable);
      heap.at(target.origin);
      if (cell) heap.vary(cell);
      if (!cell && variable.kind === "global") this.noteStore(variable.name, "literal", source, target.origin);
      if (!cell && variable.kind === "global") operations.storeGlobal(variable.name, value);
      else if (!cell && isOfSomeModule(variable)) operations.open(value);
      else heap.pipe(value, this.variable(variable));
    } else if (target.kind === "Member") {
      const [owners, key] = [this.flowOf(target.object), this.nameOf(target.key)];
      heap.at(target.origin);
      this.noteStore(key, target.object, source, target.origin);
      heap.keys.noteKeyOfStore(target.key);
      operations.write(owners, key, value);
    } else if (target.kind === "Default") this.assign(target.target, this.either(value, this.flowOf(target.value)));
    else if (target.kind === "ArrayPattern")
      for (const part of target.elements) this.assign(part, operations.iterate(value));
    else if (target.kind === "ObjectPattern") {
      for (const part of target.properties)
        if (part.kind === "Rest") this.assign(part, operations.read(value, ANY_KEY));
        else this.assign(part.target, this.property(value, part));
    } else if (target.kind !== "Hole") {
      operations.open(value);
      if (target.kind === "Rest") this.assign(target.target, heap.anything);
      else this.open(target);
    }
    return value;
  }

  private remove(node: IR.Expression): Values {
    const target = node.kind === "Chain" ? node.expression : node;
    if (target.kind !== "Member") return this.assign(target, this.heap.nothing);
    const [owners, key] = [this.flowOf(target.object), this.nameOf(target.key)];
    this.heap.at(target.origin);
    this.noteStore(key, target.object, UNDEFINED, target.origin);
    this.operations.write(owners, key, this.heap.anything);
    // What it inherits under that key now shows.
    this.heap.each(owners, (owner) => isThing(owner) && !owner.members && this.heap.giveUpBase(owner.prototype));
    return this.heap.nothing;
  }
}

function accessorFormOf(value: IR.Expression): "get" | "set" | undefined {
  return value.kind === "Function" && (value.form === "get" || value.form === "set") ? value.form : undefined;
}

export function isCompiler(node: IR.Node): node is IR.Identifier {
  return node.kind === "Identifier" && node.variable.kind === "global" && COMPILERS.includes(node.variable.name);
}

function isSymbolFunction(node: IR.Node): boolean {
  return node.kind === "Identifier" && node.variable.kind === "global" && node.variable.name === "Symbol";
}

function isArithmetic(node: IR.Expression): boolean {
  if (node.kind === "Literal") return typeof node.value === "number";
  return node.kind === "Update" || (node.kind === "Binary" && /^[-*/%&|^]$|^(<<|>>>?)$/.test(node.operator));
}

/** A wrapper that is left to later code is a function like any other. */
function isOfSomeModule({ module, wrapper, kind }: Variable): boolean {
  return (!!module && !wrapper) || kind === "import";
}
