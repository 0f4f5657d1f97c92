// Methods and accessors found with no types: for certain under `wholeProgram`, or else as a guess that a test confirms.
import type TS from "typescript";
import { builtinName } from "../../analysis/builtins";
import type { PlainFields } from "../../analysis/surroundings";
import type { Callee } from "../../inline/callee";
import { member, reference } from "../../ir/build";
import type { ValueOf } from "../../inline/world";
import type * as IR from "../../ir/nodes";
import { staticKey } from "../../ir/traverse";
import { createVariable, type Variable } from "../../ir/variables";
import { cached } from "../../memo";
import { ts } from "../../typescript";
import { variableHolding, type Classes, type WithNames } from "../callees/classes";
import { OPEN } from "../model/flow";
import { mentionsMeta } from "../model/machine";
import { prototypeOf, type Doubt } from "../model/model";
import { finalValueOf, isOwn, type Code, type Thing } from "../model/values";
import { DeclaredFields } from "./declared-fields";
import { Dispatch, isTarget, type Answer } from "./dispatch";
import { Hierarchy, type Definition, type Form } from "./hierarchy";
import { likeliestOf } from "./likeliest";
import { LikelyClasses } from "./likely-classes";
import { OutsideNames } from "./outside-names";
import { plainFieldsOf } from "./plain-fields";
import { BY_INITIALIZER, Receivers } from "./receivers";

/** `Vec.prototype.add`, for a module to keep in a variable and compare with. */
export interface KnownMember {
  path: IR.Member;
  owner: Variable;
  /** From the end of this syntax on, the path gives the function. */
  definition: TS.Node;
  /** It is there as soon as its class is. */
  isWrittenInClass: boolean;
}

interface Parts {
  hierarchy: Hierarchy;
  receivers: Receivers;
  dispatch: Dispatch;
  classes: LikelyClasses;
  plainFields(): PlainFields | undefined;
  /** Why nothing can be told of any member. */
  doubt: Doubt | undefined;
}

export class Members {
  /** What each variable that a test compares with stands for. */
  readonly known = new Map<Variable, KnownMember>();
  private readonly variables = new Map<Thing, Variable | undefined>();
  private built: Parts | undefined;

  constructor(
    private readonly project: WithNames,
    private readonly classes: Classes,
  ) {}

  private get parts(): Parts {
    if (this.built) return this.built;
    const { project } = this;
    const hierarchy = new Hierarchy(project.models.ofProgram);
    const loaded = [...hierarchy.model.loader.files.values()].flatMap(({ module }) => module ?? []);
    const modules = new Map(loaded.map((module) => [module.file, module]));
    let fields: [PlainFields | undefined] | undefined;
    let names: OutsideNames | undefined;
    const outside = (): OutsideNames => (names ??= new OutsideNames(project, [...modules.keys()]));
    let declared: DeclaredFields | undefined;
    const { trust, wholeProgram } = project.settings;
    const trustsPackages = trust === "types" && wholeProgram && project.models.packageNames.length > 0;
    const declaredFields = (): DeclaredFields => (declared ??= new DeclaredFields(project, hierarchy));
    const receivers = new Receivers(hierarchy, outside, trustsPackages ? declaredFields : undefined);
    const dispatch = new Dispatch(hierarchy, receivers, outside);
    return (this.built = {
      hierarchy,
      receivers,
      dispatch,
      classes: new LikelyClasses(hierarchy, receivers),
      plainFields: () => (fields ??= [plainFieldsOf({ hierarchy, outside: outside(), modules }, receivers)])[0],
      doubt: this.doubtAboutAll(hierarchy),
    });
  }

  private doubtAboutAll({ model, keys }: Hierarchy): Doubt | undefined {
    const { project } = this;
    if (keys.unreadAt) return { text: "may be changed by code that hides what its names mean", place: keys.unreadAt };
    const isUnread = model.loader.isMissingCode || project.installed.analysis?.isSpoilt || project.hasWithheldFiles;
    return isUnread || model.loader.machine.isOverBudget
      ? { text: "is part of a program that could not be read whole" }
      : undefined;
  }

  /** Under `wholeProgram`. */
  get plainFields(): PlainFields | undefined {
    return this.parts.doubt ? undefined : this.parts.plainFields();
  }

  /** The syntax of every method or accessor of that name. */
  bodiesNamed(name: string): TS.Node[] {
    const { hierarchy } = this.parts;
    const forms: Form[] = ["method", "get", "set"];
    const found = hierarchy
      .holdersOf(name)
      .flatMap((holder) => forms.flatMap((form) => hierarchy.definitionOn(holder, name, form) ?? []));
    return [...new Set(found.flatMap(({ value }) => value.code?.body?.origin ?? []))];
  }

  private answer({ object, key }: IR.Member, form: Form, valueOf: ValueOf): Answer {
    const name = staticKey(key);
    if (name === undefined || object.kind === "Meta" || builtinName(object)) return undefined;
    const { hierarchy, dispatch, doubt } = this.parts;
    const isOfForm = ({ properties }: Thing): boolean => (form === "method") !== !!properties.get(name)?.accessors;
    if (!hierarchy.holdersOf(name).some(isOfForm)) return undefined;
    return doubt ?? dispatch.targetOf(object, name, form, valueOf);
  }

  /** Under `wholeProgram`, the one function that the access can run. */
  onlyCalleeOf(node: IR.Member, form: Form, valueOf = BY_INITIALIZER): Callee | undefined {
    const found = this.project.settings.wholeProgram ? this.answer(node, form, valueOf) : undefined;
    const callee = isTarget(found) ? this.calleeOf(found, form) : undefined;
    if (!callee || !isTarget(found)) return undefined;
    const { holder, mayLack, comesWithOthers, byType } = found;
    const home = comesWithOthers ? holder : found;
    // `Shape.prototype = { area }` has no `constructor` by which `verify` could tell it.
    const isOfPrototype = prototypeOf(finalValueOf(holder.properties.get("constructor")?.cell)) === holder;
    return {
      ...callee,
      isPresent: mayLack === "nothing",
      onlyTarget: {
        home: mayLack === "member" ? home : undefined,
        isOfPrototype,
        byType,
        isPlainField: this.isPlainField,
      },
    };
  }

  /** Whether `wholeProgram` finds such a function, or would. */
  hasOnlyTarget(node: IR.Member, form: Form): boolean {
    return isTarget(this.answer(node, form, BY_INITIALIZER));
  }

  private readonly isPlainField = ({ key }: IR.Member): boolean => {
    const name = staticKey(key);
    return name !== undefined && !this.parts.hierarchy.mayBeAccessor(name);
  };

  /** Why `wholeProgram` finds no such function, though the program has a member of that name. */
  doubtAbout(node: IR.Member, form: Form): Doubt | undefined {
    const found = this.answer(node, form, BY_INITIALIZER);
    return isTarget(found) ? undefined : found;
  }

  /** The method that the call most likely runs, with a variable to compare the receiver's with. */
  likelyCalleeOf(call: IR.Call, valueOf: ValueOf): Callee | undefined {
    const { hierarchy, receivers, classes } = this.parts;
    const found = likeliestOf(call, { project: this.project, hierarchy, receivers, classes, valueOf });
    const isSound =
      found && !this.project.installed.analysis?.isSpoilt && !hierarchy.model.doubtAbout(found.holder, found.key);
    const callee = isSound ? this.calleeOf(found, "method") : undefined;
    const variable = found && callee && cached(this.variables, found.value, () => this.variableFor(found));
    return variable && { ...callee, comparedWith: variable };
  }

  private variableFor({ key, holder, value }: Definition): Variable | undefined {
    const [maker, another] = holder.constructors ?? [];
    const owner = maker && !another && prototypeOf(maker) === holder ? this.variableOfClass(maker) : undefined;
    if (!owner || this.parts.hierarchy.model.doubtAbout(maker, "prototype", OPEN)) return undefined;
    const syntax = value.code?.body?.origin as TS.Node;
    const statement = ts.findAncestor(syntax, ({ parent }) => ts.isSourceFile(parent)) as TS.Node;
    const isWrittenInClass =
      value.code?.writtenOn === holder && ts.isClassElement(syntax) && syntax.name?.getText() === key;
    // Any other statement may be only a step on the way to the prototype, which has its base's method until then.
    const isAssigned =
      ts.findAncestor(syntax.parent, ts.isFunctionLike) === undefined &&
      [`${owner.name}.prototype.${key} =`, `${owner.name}.prototype = {`].some((start) =>
        statement.getText().startsWith(start),
      );
    if (!isWrittenInClass && !isAssigned) return undefined;
    // Fixed, because the passes meet the name before it is declared.
    const traits = { isIntroduced: true, isCaptured: true, isMutable: true, isFixed: true };
    const variable = createVariable(`${owner.name}_${key}`.replace(/[^\w$]/g, "_"), "var", traits);
    const path = member(member(reference(owner), "prototype"), key);
    this.known.set(variable, { path, owner, definition: statement, isWrittenInClass });
    return variable;
  }

  private variableOfClass(maker: Thing): Variable | undefined {
    const { code, origin } = maker;
    if (!code || !origin) return undefined;
    const name = (origin as TS.FunctionExpression).name?.text ?? "Class";
    if (!isOwn(maker)) return this.project.installed.analysis?.bodies.linkToThing(maker, name, code.scope);
    const variable = variableHolding(origin, this.project);
    return variable && !variable.isMutable && !variable.container ? variable : undefined;
  }

  private calleeOf({ key, holder, value }: Definition, form: Form): Callee | undefined {
    const { analysis } = this.project.installed;
    const { body: written, writtenOn } = value.code as Code;
    const isInstalled = !isOwn(value);
    if (isInstalled && analysis?.withBoundaries.has(value.home?.packageName)) return undefined;
    // The summary of its class has a copy with no `super` in it.
    const [maker] = (writtenOn === holder && mentionsMeta(written, "super") && holder.constructors) || [];
    const known =
      maker &&
      (isInstalled ? analysis?.classes.of(maker) : this.classes.ofDeclaration(maker.origin as TS.ClassLikeDeclaration));
    const body = known?.members.get(key)?.[form] ?? (isInstalled ? analysis?.bodies.bodyOf(value) : written);
    // `Object.defineProperty` makes an accessor of a plain function.
    const fitted = body && form !== "method" && body.form !== form ? { ...body, form } : body;
    return (
      fitted && {
        name: key,
        policy: fitted.policy ?? {},
        body: fitted,
        declaration: fitted.origin,
        isInstalled,
        receiver: "checked",
      }
    );
  }
}
