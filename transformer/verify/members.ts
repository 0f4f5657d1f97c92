// Checks that an expanded method, getter or setter is the function that the call would have run.
import path from "node:path";
import type TS from "typescript";
import { builtinName } from "../analysis/builtins";
import { definitionIn } from "../analysis/definitions";
import { digest } from "../digest";
import type { Callee } from "../inline/callee";
import { calledBy, markerOn, type Invocation } from "../inline/invocation";
import { evaluate, literal, member, reference } from "../ir/build";
import { ancestryOf, fieldKey, isPrivateKey, ITERATOR, spellingOf } from "../ir/classes";
import { freshCopy } from "../ir/copy";
import { keyFor } from "../ir/keys";
import type * as IR from "../ir/nodes";
import { isDeclaredInlinable } from "../ir/policy";
import { mapOwnLists, staticKey, walk } from "../ir/traverse";
import type { Variable } from "../ir/variables";
import { memberFunctionOf } from "../markers/places";
import { isAccess } from "../markers/shapes";
import { isStatic, usesOwnConstructor } from "../program/callees/class-parts";
import type { Project } from "../program/project";
import { baseClassOf, ts } from "../typescript";
import { HOME } from "./helper-sources";
import type { Helpers } from "./helpers";
import { describePromise, FROZEN, TRUST, WHOLE_PROGRAM } from "./wording";

/** A function that an object holds. A class stands for its prototype's `constructor`. */
interface Held {
  declaration: TS.Node;
  key: string;
  /** Which part of the property's descriptor it is. */
  part: "value" | "get" | "set";
  holder: "prototype" | "class" | "literal";
  /** For a package's function, whose syntax need not show its class. */
  home?: IR.KnownClass;
}

function heldAs(declaration: TS.Node | undefined): Held | undefined {
  if (!declaration) return undefined;
  if (ts.isClassLike(declaration)) return { declaration, key: "constructor", part: "value", holder: "prototype" };
  const part = ts.isGetAccessor(declaration) ? "get" : ts.isSetAccessor(declaration) ? "set" : "value";
  if ((ts.isMethodDeclaration(declaration) || ts.isAccessor(declaration)) && ts.isClassLike(declaration.parent)) {
    const { name } = declaration;
    if (name.getText() === "[Symbol.iterator]" && !isStatic(declaration))
      return { declaration, key: ITERATOR, part, holder: "prototype" };
    // Nothing can take a private member's place.
    if (ts.isComputedPropertyName(name) || ts.isPrivateIdentifier(name)) return undefined;
    return { declaration, key: name.text, part, holder: isStatic(declaration) ? "class" : "prototype" };
  }
  const found = memberFunctionOf(declaration);
  return found && { declaration, key: found.name, part, holder: isAccess(found.member) ? "prototype" : "literal" };
}

function heldInPackage({ key }: IR.Member, { body, home }: Callee): Held | undefined {
  const name = key.kind === "PrivateName" ? undefined : fieldKey(key);
  if (!home?.isInstalled || !body?.origin || name === undefined) return undefined;
  const part = body.form === "get" || body.form === "set" ? body.form : "value";
  return { declaration: body.origin, key: name, part, holder: "prototype", home };
}

/** For a function that its syntax does not show to be a member, such as one that was declared on its own. */
function heldByName({ key }: IR.Member, { body, onlyTarget }: Callee): Held | undefined {
  if (!body?.origin || !onlyTarget) return undefined;
  const part = body.form === "get" || body.form === "set" ? body.form : "value";
  const written = heldAs(body.origin);
  if (written?.key === fieldKey(key)) return written;
  const holder = onlyTarget.isOfPrototype ? "prototype" : "literal";
  return { declaration: body.origin, key: fieldKey(key) as string, part, holder };
}

/** The same in every file and process that compiles the declaration. */
function idOf({ declaration, key }: Held): string {
  const { fileName, text } = declaration.getSourceFile();
  const spelled = text.slice(declaration.pos, declaration.end);
  return digest(`${path.basename(fileName)} ${declaration.pos} ${key} ${spelled}`, 12);
}

function classOf({ declaration }: Held): TS.ClassLikeDeclaration | undefined {
  return [declaration, declaration.parent].find(ts.isClassLike);
}

export class MemberChecks {
  constructor(
    private readonly project: Project,
    private readonly helpers: Helpers,
  ) {}

  /** Adds the checks to an expansion's operands, of which the first binds the receiver. */
  addTo(operands: IR.Statement[], node: Invocation, callee: Callee): void {
    const access = calledBy(node);
    if (access.kind !== "Member" || callee.comparedWith) return;
    const held = heldByName(access, callee) ?? heldInPackage(access, callee) ?? heldAs(callee.declaration);
    const isPromised =
      this.restsOnWholeProgram(callee) ||
      callee.isOfFrozenClass ||
      callee.policy.inline ||
      isDeclaredInlinable(callee.policy) ||
      markerOn(node);
    if (!held || !isPromised || fieldKey(access.key) !== held.key) return;
    const place = access.origin ?? access.object.origin ?? held.declaration;
    const promise = this.describe(held, place, this.promiseBehind(held, callee, node));
    const checks: IR.Expression[] = [];
    const [first] = operands;
    // A guess at the receiver's class is proved or taken back, and `super` looks past the receiver.
    const isOnTrust = !callee.guess && !access.searchFrom && access.object.kind !== "Meta";
    if (callee.receiver && isOnTrust && (held.holder !== "literal" || callee.onlyTarget) && first.kind === "Declare") {
      const self = reference((first.target as IR.Identifier).variable, access.object.origin);
      const check = (object: IR.Expression): IR.Call =>
        this.checkOfReceiver(object, held, promise, !!callee.onlyTarget?.home);
      // As a look-up it goes when the object vanishes. As a call it would make the object exist.
      checks.push(
        held.holder === "class"
          ? check(self)
          : { kind: "ReceiverCheck", object: self, key: keyFor(held.key), verify: check },
      );
      // A package notes none of its functions, so another class's method of that name would pass.
      const telling = callee.onlyTarget?.byType;
      const ofClass = (object: IR.Expression): IR.Call =>
        this.helpers.call(
          "verifyMethods",
          object,
          { kind: "Array", elements: telling?.map((name) => literal(name)) ?? [] },
          promise,
        );
      if (telling)
        checks.push({ kind: "ReceiverCheck", object: freshCopy(self), key: keyFor(held.key), verify: ofClass });
    }
    if (this.isOwn(held.declaration))
      checks.push(this.helpers.call("verifyOriginal", idOf(held), keyFor(held.key), held.part, promise));
    // With no instance left to ask, a later `Circle.prototype.area = other` would hide Shape's unseen.
    const heir = callee.guess ?? callee.standIn;
    if (
      heir?.variable.module &&
      !heir.members.has(held.key) &&
      this.isOwn(heir.declaration) &&
      held.holder === "prototype"
    )
      checks.push(this.checkOfReceiver(member(reference(heir.variable), "prototype"), held, promise));
    operands.splice(callee.receiver ? 1 : 0, 0, ...checks.map(evaluate));
  }

  private isOwn(declaration: TS.Node): boolean {
    return this.project.isOwn(declaration.getSourceFile()) && !this.project.packages.isBody(declaration);
  }

  /** A frozen class is known even where it is handed to code that could add a setter for a field, or answer `instanceof`. */
  checkLayout({ known, callee, origin }: IR.New, keys: string[]): IR.Statement[] {
    if (!known?.isFrozen) return [];
    const claim = `nothing gives '${known.name}' an accessor for a field, or another 'instanceof'`;
    const promise = describePromise(this.project, origin ?? known.declaration, FROZEN, claim);
    const fields = keys.filter((key) => !isPrivateKey(key)).map((key) => literal(key));
    const mayAnswer = ancestryOf(known).some(({ mayAnswerInstanceOf }) => mayAnswerInstanceOf);
    const list: IR.ArrayLiteral = { kind: "Array", elements: fields };
    return [evaluate(this.helpers.call("verifyLayout", freshCopy(callee), list, mayAnswer, promise))];
  }

  checkClass(object: IR.Expression, known: IR.KnownClass, { origin }: IR.Node): IR.Expression {
    const promise = describePromise(
      this.project,
      origin ?? known.declaration,
      FROZEN,
      `'${known.name}' has no subclass`,
    );
    return this.helpers.call("verifyClass", object, reference(known.variable), promise);
  }

  /** The object of `object.constructor`, checked, where a frozen class's would be taken for the class itself. */
  checkOfConstructor({ origin, key, object }: IR.Member): IR.Expression | undefined {
    if (staticKey(key) !== "constructor" || !origin || !isAccess(origin)) return undefined;
    const { classes } = this.project.resolver;
    const owner = this.project.packages.isBody(origin) ? undefined : classes.frozen.classOfReceiver(origin);
    const held = owner && classes.isFinal(owner) ? heldAs(owner) : undefined;
    return held && this.checkOfReceiver(object, held, this.describe(held, origin, FROZEN));
  }

  private checkOfReceiver(object: IR.Expression, held: Held, promise: string, mayLack = false): IR.Call {
    const { declaration } = held;
    const isWrittenInPackage = ts.isClassElement(declaration) && !!this.project.installed.fileOf(declaration);
    const className = isWrittenInPackage && held.holder === "prototype" ? classOf(held)?.name?.text : undefined;
    return this.helpers.call(
      "verifyReceiver",
      object,
      idOf(held),
      keyFor(held.key),
      held.part,
      this.homeOf(held) | (mayLack ? HOME.mayLack : 0),
      promise,
      ...(className ? [literal(className)] : []),
    );
  }

  private homeOf(held: Held): number {
    const owner = classOf(held);
    const file = held.declaration.getSourceFile();
    const isNoted =
      !!owner?.name &&
      ts.isClassDeclaration(owner) &&
      owner.parent === file &&
      this.project.isOwn(file) &&
      !!this.project.settingsOf(file).verify &&
      this.promisedIn(owner).some(({ declaration }) => declaration === held.declaration);
    const place =
      held.holder !== "prototype"
        ? HOME.unknown
        : (held.home ? !held.home.base : owner && !baseClassOf(owner))
          ? HOME.prototypeWithNoBase
          : HOME.prototype;
    return place | (isNoted ? HOME.alwaysNoted : 0) | (owner ? 0 : HOME.ofFunction);
  }

  /** An instance that vanishes needs no promise, but a patch of its class breaks this one all the same. */
  private restsOnWholeProgram({ onlyTarget, guess }: Callee): boolean {
    return !!onlyTarget || (!!guess && !!this.project.settings.wholeProgram);
  }

  private promiseBehind(held: Held, callee: Callee, node: Invocation): string {
    const { policy, isOfFrozenClass } = callee;
    if (callee.onlyTarget?.byType) return TRUST;
    if (this.restsOnWholeProgram(callee)) return WHOLE_PROGRAM;
    if (policy.inline === "always") return "@inline always";
    if (isOfFrozenClass) return FROZEN;
    const owner = classOf(held);
    // With no marker of its own, a member has this policy from a frozen class, which may only inherit it.
    if (owner && (this.project.resolver.classes.frozen.all.has(owner) || (policy.inline && !this.isMarked(held))))
      return FROZEN;
    if (markerOn(node) === "always") return "@inline always";
    return policy.inline || markerOn(node) ? "@inline" : "@inlinable";
  }

  private describe(held: Held, place: TS.Node, promise: string): string {
    const owner = held.home?.name ?? classOf(held)?.name?.text;
    const name = owner ? `${owner}.${spellingOf(held.key)}` : held.key;
    return describePromise(this.project, place, promise, `nothing overrides, replaces or stands in for '${name}'`);
  }

  private isMarked({ declaration }: Held): boolean {
    const file = declaration.getSourceFile();
    const policy = this.project.isOwn(file) ? this.project.markersOf(file).declarations.get(declaration) : undefined;
    return !!policy && policy.inline !== "never" && (!!policy.inline || isDeclaredInlinable(policy));
  }

  private isPromised(held: Held): boolean {
    return !!this.project.settings.wholeProgram || this.isMarked(held);
  }

  private promisedIn(owner: TS.ClassLikeDeclaration): Held[] {
    const { frozen } = this.project.resolver.classes;
    const isFrozen = frozen.all.has(owner);
    const members = isFrozen
      ? [...frozen.membersOf(owner), ...(usesOwnConstructor(owner) ? [owner] : [])]
      : owner.members;
    const isImplemented = ({ declaration }: Held): boolean =>
      declaration === owner || !!(declaration as TS.MethodDeclaration).body;
    return members
      .flatMap((each) => heldAs(each) ?? [])
      .filter((held) => isImplemented(held) && (isFrozen || this.isPromised(held)));
  }

  /** Has the file note each promised function as soon as it exists. */
  noteOriginals(root: IR.Block): void {
    walk(root, (node) => mapOwnLists(node, (list) => list.flatMap((statement) => this.withNotes(statement))));
  }

  private withNotes(statement: IR.Statement): IR.Statement[] {
    const [variable, all = []] = this.definedBy(statement) ?? [];
    if (!variable) return [statement];
    const note = (held: Held): IR.Call => {
      const holder = held.holder === "prototype" ? member(reference(variable), "prototype") : reference(variable);
      return this.helpers.call("noteOriginal", idOf(held), holder, keyFor(held.key), held.part);
    };
    const expectations = all.map((held) => this.helpers.call("expectOriginal", literal(idOf(held))));
    return [...expectations.map(evaluate), statement, ...all.map(note).map(evaluate)];
  }

  private definedBy(statement: IR.Statement): [Variable, Held[]] | undefined {
    const { target, value } =
      statement.kind === "ClassDeclaration"
        ? { target: statement.id, value: statement.value }
        : (definitionIn(statement) ?? {});
    const marked = (nodes: IR.Node[]): Held[] =>
      nodes
        .flatMap((node) => (node.kind === "Function" && heldAs(node.origin)) || [])
        .filter((held) => this.isPromised(held));
    const [filled, members] = statement.kind === "Expression" ? operandsOfFilling(statement.value) : [];
    const maker = makerOf(filled);
    if (maker && members?.kind === "Object")
      return [
        maker,
        marked(members.properties.map((part) => part.value)).map((held) => ({ ...held, holder: "prototype" })),
      ];
    if (target?.kind === "Identifier") {
      if (value?.kind === "Object") return [target.variable, marked(value.properties.map((part) => part.value))];
      const isClass = value?.kind === "Verbatim" && ts.isClassLike(value.origin);
      return isClass && !this.project.packages.isBody(value.origin)
        ? [target.variable, this.promisedIn(value.origin as TS.ClassLikeDeclaration)]
        : undefined;
    }
    const owner = makerOf(target?.kind === "Member" ? target.object : undefined);
    return value && owner && [owner, marked([value]).filter(({ holder }) => holder === "prototype")];
  }
}

/** `Shape`, for `Shape.prototype`. */
function makerOf(node: IR.Node | undefined): Variable | undefined {
  const isPrototype = node?.kind === "Member" && staticKey(node.key) === "prototype";
  return isPrototype && node.object.kind === "Identifier" ? node.object.variable : undefined;
}

/** Those of `to = from` or `Object.assign(to, from)`. */
function operandsOfFilling(node: IR.Expression): IR.Node[] {
  if (node.kind === "Assign") return node.operator === "=" ? [node.target, node.value] : [];
  return node.kind === "Call" && node.args.length === 2 && builtinName(node.callee) === "Object.assign"
    ? node.args
    : [];
}
