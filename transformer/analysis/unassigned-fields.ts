// Follows `new` through a class's bases, initialisers and constructor, to find the fields that no code can see while they
// still hold their first value.
//
//   class Ball {
//     x; y; r;
//     constructor(x, y) {
//       this.x = x * 2;      // x's valueOf cannot reach the object, so nothing sees `this.x` before this line
//       if (y) this.y = y;   // the caller may
//       register(this);      // and this may see `this.r`
//       this.r = 1;
//     }
//   }
//
// Until `this` is used for anything but its own properties, only the code followed here can reach the object. An exception
// then loses it for good.
import type TS from "typescript";
import { literal } from "../ir/build";
import { fieldKey, isPrivateKey, memberOf } from "../ir/classes";
import type * as IR from "../ir/nodes";
import { find, forEachChild, forEachTarget } from "../ir/traverse";

/** How a field may be seen before it is assigned. `text` follows "since". */
export interface Sighting {
  text: string;
  place?: TS.Node;
}

export interface UnassignedFields {
  /** By `fieldKey`. */
  seen: Map<string, Sighting>;
  /** What each field is first assigned, where that is an expression. */
  assigned: Map<string, IR.Expression>;
  /** The stores that stand for a declaration, as `this.x = void 0` does in a compiler's output. */
  placeholders: Map<string, IR.Assign | IR.Call>;
  /** The keys of the class's fields in the order in which they are first set, for as long as that is certain. */
  order: string[];
  /** Where other code may first get hold of the object. */
  escape: Sighting | undefined;
}

export interface Construction {
  made: IR.KnownClass;
  /** The keys of its fields that have no initialiser. */
  bare: Set<string>;
  /** The object is of this very class. Otherwise a subclass may override any method, and have a setter for any key. */
  isExact: boolean;
  /** Whether a class's public fields are defined, and not assigned. */
  definesFields(known: IR.KnownClass): boolean;
  /** For a call that only gives its first argument a field, as a compiler's helper does. */
  definitionIn(call: IR.Call): { key: string; value?: IR.Expression } | undefined;
}

const MOST_STEPS = 20_000;
const DEEPEST_CALL = 6;

interface Frame {
  code: IR.FunctionNode;
  /** For a constructor: its class. */
  constructs?: IR.KnownClass;
  isResultUsed: boolean;
  /** The fields that are unassigned at each `return`. */
  exits: Set<string>[];
}

export function findUnassignedFields(construction: Construction): UnassignedFields {
  const follower = new Follower(construction);
  follower.construct(construction.made);
  follower.showAll({ text: "the constructor may end without assigning it" });
  return follower;
}

class Follower implements UnassignedFields {
  readonly seen = new Map<string, Sighting>();
  readonly assigned = new Map<string, IR.Expression>();
  readonly placeholders = new Map<string, IR.Assign | IR.Call>();
  readonly order: string[] = [];
  escape: Sighting | undefined;
  /** The fields that may be unassigned at this point. Undefined where no path leads. */
  private unassigned: Set<string> | undefined = new Set();
  /** The object's own data properties. */
  private readonly own = new Set<string>();
  /** The fields that hold a function which uses `this`. */
  private readonly closures = new Set<string>();
  private readonly frames: Frame[] = [];
  /** Above zero inside code that may be skipped, repeated or left halfway. A store there proves nothing. */
  private doubts = 0;
  private branches = 0;
  private isOrderKnown = true;
  private steps = 0;

  constructor(private readonly construction: Construction) {}

  construct(known: IR.KnownClass): void {
    const { construct: code, base } = known;
    if (!code) {
      if (base) this.construct(base);
      return this.setFields(known);
    }
    this.inFrame({ code, constructs: known, isResultUsed: false, exits: [] }, () => {
      // Whether the defaults run before the fields or after depends on the compiler.
      for (const parameter of code.parameters) this.escapeIfMentioned(parameter);
      const start = base ? code.body.findIndex((statement) => !!superCallIn(statement)) : -1;
      if (base && start < 0) this.escapeAt(code, "'super' is not called in a statement of its own");
      this.visitAll(code.body.slice(0, Math.max(start, 0)));
      if (base && start >= 0) {
        this.visitAll(superCallIn(code.body[start])?.args ?? []);
        this.construct(base);
      }
      this.setFields(known);
      this.visitAll(code.body.slice(start + 1));
    });
  }

  showAll(sighting: Sighting): void {
    for (const key of this.unassigned ?? []) this.show(key, sighting);
  }

  private show(key: string, sighting: Sighting): void {
    if (!this.seen.has(key)) this.seen.set(key, sighting);
    this.isOrderKnown = false;
  }

  /** From here on any code may hold the object. Even defining a field may then throw, and leave the others in sight. */
  private escapeAt(node: IR.Node, text = "other code may get hold of 'this' first"): void {
    this.escape ??= { text, place: node.origin ?? this.frames.at(-1)?.code.origin };
    this.isOrderKnown = false;
    this.showAll(this.escape);
  }

  private setFields(known: IR.KnownClass): void {
    const { made, bare } = this.construction;
    const defines = this.construction.definesFields(known);
    // What the bases have set comes first however fields are compiled.
    if (known === made) [this.order.length, this.isOrderKnown] = [0, !this.escape];
    const setParameters = (): void => {
      for (const { name } of known.parameterFields) {
        if (defines) this.own.add(name);
        this.store(name, known.construct as IR.FunctionNode);
      }
    };
    if (!known.setsFieldsFirst) setParameters();
    for (const { key: written, initializer } of known.fields) {
      const key = fieldKey(written) as string;
      const isDefined = defines || isPrivateKey(key);
      const value = initializer && (initializer.body[0] as IR.Return).value;
      if (initializer && value)
        this.inFrame({ code: initializer, isResultUsed: true, exits: [] }, () =>
          this.visitStored(key, value, isDefined),
        );
      if (isDefined) this.own.add(key);
      if (initializer) this.store(key, initializer);
      else if (known === made && bare.has(key)) this.declare(key);
    }
    if (known.setsFieldsFirst) setParameters();
  }

  private declare(key: string): void {
    this.unassigned?.add(key);
    if (this.escape) this.show(key, this.escape);
  }

  private inFrame(frame: Frame, run: () => void): void {
    const { code, exits } = frame;
    this.frames.push(frame);
    // `eval("this.x")`
    if (find(code, (node) => node.kind === "Function" && !!node.dynamicScope, true)) this.escapeAt(code);
    run();
    this.frames.pop();
    this.join([this.unassigned, ...exits]);
  }

  /** After an escape on one way, the rest of the others is not followed either. */
  private join(ways: (Set<string> | undefined)[]): void {
    const open = ways.filter((way) => !!way);
    this.unassigned = open.length === 0 ? undefined : new Set(open.flatMap((way) => [...way]));
    if (this.escape) this.showAll(this.escape);
  }

  private get frame(): Frame {
    return this.frames.at(-1) as Frame;
  }

  private isThis(node: IR.Node | undefined): boolean {
    return node?.kind === "Identifier" && node.variable === this.frame.code.receiver;
  }

  private isProperty(node: IR.Node | undefined): node is IR.Member & { isOfThis?: true } {
    return node?.kind === "Member" && this.isThis(node.object) && fieldKey(node.key) !== undefined;
  }

  /** `(this?.listener)()` does too. */
  private passesThis(callee: IR.Node | undefined): boolean {
    return this.isProperty(callee?.kind === "Chain" ? callee.expression : callee);
  }

  private mentionIn(root: IR.Node): IR.Node | undefined {
    return find(root, (node) => this.isThis(node) || (node.kind === "Meta" && node.word === "super"), true);
  }

  private escapeIfMentioned(root: IR.Node): void {
    if (this.mentionIn(root)) this.escapeAt(root);
  }

  private visitAll(nodes: IR.Node[]): void {
    for (const node of nodes) this.visit(node);
  }

  private visit(node: IR.Node, isUsed = true, parent = node): void {
    if (!this.unassigned || this.escape) return;
    if (this.steps++ > MOST_STEPS) return this.escapeAt(node, "the constructor is too large to follow");
    const visitChildren = (): void => forEachChild(node, (child) => this.visit(child, true, node));
    switch (node.kind) {
      case "Identifier":
      case "Meta":
      case "Function":
      case "Verbatim":
      case "Opaque":
        return this.mentionIn(node) && this.escapeAt(node.origin ? node : parent);
      case "Expression":
        return this.visit(node.value, false, node);
      case "Binary":
        if (node.operator !== ",") return visitChildren();
        this.visit(node.left, false, node);
        return this.visit(node.right, isUsed, node);
      case "Member":
        return this.isProperty(node) ? this.read(node) : visitChildren();
      case "Assign":
        return this.visitAssignment(node, isUsed);
      case "Call":
        if (this.isProperty(node.callee)) return this.visitCall(node, node.callee, isUsed);
        if (!isUsed && this.visitDefinition(node)) return;
        return this.passesThis(node.callee) ? this.escapeAt(node) : visitChildren();
      case "Template":
        return this.passesThis(node.tag) ? this.escapeAt(node) : visitChildren();
      case "Unary":
        // After `delete this.x`, a store may run a setter.
        return node.operator === "delete" ? this.escapeIfMentioned(node) : visitChildren();
      case "If":
      case "Conditional":
        this.visit(node.test, true, node);
        return this.visitEither([node.then].flat(), [node.otherwise].flat());
      case "Logical":
        this.visit(node.left, true, node);
        return this.visitEither([node.right], []);
      case "Return":
        return this.visitReturn(node);
      case "Throw":
        visitChildren();
        if (this.doubts === 0) this.unassigned = undefined;
        return;
      case "Block":
        return node.label ? this.inDoubt(visitChildren) : visitChildren();
      case "Declare":
      case "New":
      case "Array":
      case "Object":
      case "Property":
      case "Spread":
        return visitChildren();
      default:
        return this.inDoubt(visitChildren);
    }
  }

  private inDoubt(run: () => void): void {
    this.doubts++;
    run();
    this.doubts--;
  }

  private visitEither(...ways: IR.Node[][]): void {
    const before = this.unassigned;
    this.branches++;
    const after = ways.map((way) => {
      this.unassigned = before && new Set(before);
      this.visitAll(way);
      return this.unassigned;
    });
    this.branches--;
    this.join(after);
  }

  private visitReturn(node: IR.Return): void {
    const { value } = node;
    const { constructs, isResultUsed, exits } = this.frame;
    const isPlain = !value || isUndefined(value) || (this.isThis(value) && !isResultUsed);
    if (!isPlain) this.visit(value, isResultUsed, node);
    // The fields would be defined on that object, which may be a proxy.
    if (!isPlain && constructs && constructs !== this.construction.made)
      this.escapeAt(node, "a base's constructor may return another object");
    if (!this.unassigned) return;
    exits.push(new Set(this.unassigned));
    this.isOrderKnown &&= this.doubts + this.branches === 0;
    if (this.doubts === 0) this.unassigned = undefined;
  }

  private visitAssignment(node: IR.Assign, isUsed: boolean): void {
    const { operator, target, value } = node;
    if (operator === "=" && this.isProperty(target))
      this.visitStore(fieldKey(target.key) as string, value, node, isUsed);
    else if (operator === "=" && target.kind !== "Member") {
      this.visit(value, true, node);
      this.inDoubt(() => this.visitPattern(target));
      forEachTarget(target, (part) => this.isProperty(part) && this.store(fieldKey(part.key) as string, node));
    } else if (operator === "=") this.visitAll([target, value]);
    else this.inDoubt(() => this.visitAll([target, value]));
  }

  /** Where the key is data, to define it and to assign it come to the same. */
  private visitDefinition(node: IR.Call): boolean {
    const { isExact, definitionIn } = this.construction;
    const found = isExact && this.isThis(node.args[0]) ? definitionIn(node) : undefined;
    if (!found || !this.isData(found.key)) return false;
    this.visitStore(found.key, found.value ?? literal(undefined), node, false);
    return true;
  }

  private visitStore(key: string, value: IR.Expression, node: IR.Assign | IR.Call, isUsed: boolean): void {
    this.visitStored(key, value, !isUsed && this.isData(key));
    const isFirst = !this.own.has(key) && !this.placeholders.has(key);
    if (this.unassigned?.has(key) && !this.assigned.has(key)) this.assigned.set(key, value);
    this.store(key, node);
    if (!isFirst || isUsed || !this.isPlaceholder(key, value)) return;
    this.placeholders.set(key, node);
    this.declare(key);
  }

  /** All of a pattern but the properties of `this` that it assigns. */
  private visitPattern(node: IR.Node): void {
    if (node.kind !== "Member")
      forEachChild(node, (child, key) =>
        key === "key" || key === "value" ? this.visit(child) : this.visitPattern(child),
      );
    else if (!this.isProperty(node)) this.visit(node);
  }

  private isPlaceholder(key: string, value: IR.Expression): boolean {
    const { made, isExact } = this.construction;
    const isEmpty = isUndefined(value) || (value.kind === "Literal" && value.value === null);
    return isEmpty && isExact && this.doubts === 0 && this.frame.constructs === made && !memberOf(made, key);
  }

  /** `this.onTick = () => this.step()` shows nothing until the field is read. */
  private visitStored(key: string, value: IR.Expression, isOnlyStored: boolean): void {
    const isSuperCall = (node: IR.Node): boolean => node.kind === "Call" && node.callee.kind === "Meta";
    if (value.kind !== "Function" || !isOnlyStored || this.doubts > 0 || find(value, isSuperCall, true))
      this.visit(value);
    else if (this.mentionIn(value)) this.closures.add(key);
  }

  /** Whether the key is certain to be an own data property of the object, or else missing from it and its prototypes. */
  private isData(key: string): boolean {
    const { made, isExact } = this.construction;
    return this.own.has(key) || (isExact && !isPrivateKey(key) && !memberOf(made, key) && !(key in Object.prototype));
  }

  private read(node: IR.Member): void {
    const key = fieldKey(node.key) as string;
    if (!this.isData(key) || this.closures.has(key) || node.searchFrom) this.escapeAt(node);
    else if (this.unassigned?.has(key)) this.show(key, { text: "it may be read first", place: node.origin });
  }

  private store(key: string, node: IR.Node): void {
    if (!this.isData(key)) return this.follow(this.membersNamed(key)?.set, node, false);
    if (this.doubts === 0) this.unassigned?.delete(key);
    if (isPrivateKey(key) || this.order.includes(key)) return;
    this.isOrderKnown &&= this.doubts + this.branches === 0;
    if (this.isOrderKnown) this.order.push(key);
  }

  private membersNamed(key: string, searchFrom?: IR.KnownClass): IR.Members | undefined {
    const { made, isExact } = this.construction;
    if (searchFrom) return memberOf(searchFrom, key);
    return (isExact || isPrivateKey(key)) && !this.own.has(key) ? memberOf(made, key) : undefined;
  }

  private visitCall(node: IR.Call, callee: IR.Member, isUsed: boolean): void {
    this.visitAll(node.args);
    this.follow(this.membersNamed(fieldKey(callee.key) as string, callee.searchFrom)?.method, node, isUsed);
  }

  private follow(code: IR.FunctionNode | undefined, node: IR.Node, isResultUsed: boolean): void {
    if (!code || code.isAsync || code.isGenerator || this.frames.length > DEEPEST_CALL) return this.escapeAt(node);
    this.inFrame({ code, isResultUsed, exits: [] }, () => {
      this.inDoubt(() => this.visitAll(code.parameters));
      this.visitAll(code.body);
    });
  }
}

export function superCallIn(statement: IR.Statement | undefined): IR.Call | undefined {
  const value = statement?.kind === "Expression" ? statement.value : undefined;
  return value?.kind === "Call" && value.callee.kind === "Meta" && value.callee.word === "super" ? value : undefined;
}

function isUndefined(node: IR.Expression): boolean {
  const isVoid = node.kind === "Unary" && node.operator === "void" && node.operand.kind === "Literal";
  return isVoid || (node.kind === "Literal" && node.value === undefined);
}
