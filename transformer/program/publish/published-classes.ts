// Sums up a package's frozen class for the optimiser, from its records. None of them is taken to be well formed.
import type TS from "typescript";
import { literal } from "../../ir/build";
import { ancestryOf, fieldKey, ITERATOR, memberOf } from "../../ir/classes";
import type * as IR from "../../ir/nodes";
import { boundVariables } from "../../ir/traverse";
import { createVariable } from "../../ir/variables";
import { publishedNameOf } from "../../markers/classes";
import { cached } from "../../memo";
import { because } from "../../reasons";
import { ts } from "../../typescript";
import { ITERATOR_KEY, type Construction, type PublishedCode } from "./format";
import { recordOn, type WithPackages } from "./packages";
import { isStatic } from "../callees/class-parts";

/** Completes the sentence "the body published by 'lib' ...". */
class Damage extends Error {}

export class PublishedClasses {
  private readonly known = new Map<TS.Node, IR.KnownClass | undefined>();

  constructor(
    private readonly project: WithPackages,

    private readonly classOf: (node: IR.Expression) => IR.KnownClass | undefined,
  ) {}

  of(declaration: TS.Node | undefined): IR.KnownClass | undefined {
    const isMarked = !!declaration && this.project.markedFiles.has(declaration.getSourceFile());
    if (!isMarked || !ts.isClassDeclaration(declaration) || !declaration.getSourceFile().isDeclarationFile)
      return undefined;
    return cached(this.known, declaration, () => {
      // A class that extends itself has no base.
      this.known.set(declaration, undefined);
      return this.summarise(declaration);
    });
  }

  private summarise(declaration: TS.ClassDeclaration): IR.KnownClass | undefined {
    const { packages, checker } = this.project;
    const reading = recordOn(declaration);
    const frozen = reading?.record?.frozen;
    if (!frozen && !reading?.fault) return undefined;
    const name = declaration.name?.text ?? "default";
    const { symbol } = checker.getTypeAtLocation(declaration);
    const opaque: IR.KnownClass = {
      name,
      variable: createVariable(name, "import", { symbol, isMutable: true, isCaptured: true }),
      declaration,
      isFrozen: true,
      mayAnswerInstanceOf: true,
      members: this.membersOf(declaration, frozen?.prototype ?? []),
      parameterFields: [],
      fields: [],
      setsFieldsFirst: false,
    };
    try {
      if (!frozen) throw new Damage(reading?.fault);
      const known = frozen.construction && this.withConstruction(opaque, frozen.construction);
      const text = `${packages.ownerOf(declaration)} does not publish how it is constructed`;
      return known ?? { ...opaque, obstacle: because("noBody", text, declaration) };
    } catch (error) {
      if (!(error instanceof Damage)) throw error;
      return { ...opaque, obstacle: packages.unreadable(error.message, declaration) };
    }
  }

  private membersOf(declaration: TS.ClassDeclaration, keys: string[]): IR.KnownClass["members"] {
    const members: IR.KnownClass["members"] = new Map();
    const replaced = new Set(this.project.models.ofPrototypes?.keysAssignedOnOtherPrototypes);
    for (const key of [...keys, ...replaced.keys()]) members.set(key === ITERATOR_KEY ? ITERATOR : key, {});
    for (const member of declaration.members) {
      const name = isStatic(member) ? undefined : publishedNameOf(member);
      if (name === undefined || !keys.includes(name) || replaced.has(name)) continue;
      const { body } = this.project.packages.calleeOfMember(member);
      const form = ts.isGetAccessor(member) ? "get" : ts.isSetAccessor(member) ? "set" : "method";
      if (body) Object.assign(members.get(name === ITERATOR_KEY ? ITERATOR : name) ?? {}, { [form]: body });
    }
    return members;
  }

  /** Undefined if its base is not published too. */
  private withConstruction(opaque: IR.KnownClass, parts: Construction<PublishedCode>): IR.KnownClass | undefined {
    const declaration = opaque.declaration as TS.ClassDeclaration;
    const read = (code: PublishedCode, constructs?: "base" | "derived"): IR.FunctionNode => {
      const body = this.project.packages.bodyOf(code, declaration, constructs);
      if (typeof body === "string") throw new Damage(body);
      return body;
    };
    const base = parts.base && this.classOf(resultOf(read(parts.base)));
    if (parts.base && !base?.isFrozen) return undefined;

    const construct = parts.construct && read(parts.construct, base ? "derived" : "base");
    const parameters = construct?.parameters.flatMap(boundVariables) ?? [];
    const parameterFields = parts.parameterFields.map((name) => {
      const parameter = parameters.find((each) => each.name === name);
      if (!parameter) throw new Damage(`is damaged: its constructor has no parameter '${name}'`);
      return parameter;
    });
    const fields = parts.fields.map(({ key, value }) => {
      const initializer = value && read(value);
      if (initializer) resultOf(initializer);
      return { key: literal(key), initializer };
    });
    const known: IR.KnownClass = {
      ...opaque,
      base,
      construct,
      parameterFields,
      fields,
      setsFieldsFirst: parts.fieldsFirst,
      mayAnswerInstanceOf: parts.answersInstanceOf,
    };
    const keys = ancestryOf(known).flatMap((each) => [
      ...each.parameterFields.map(({ name }) => name),
      ...each.fields.map(({ key }) => fieldKey(key)),
    ]);
    // An instance's own field would be found before the method.
    return keys.some((key) => key === undefined || key in Object.prototype || memberOf(known, key)) ? undefined : known;
  }
}

function resultOf({ parameters, body, isAsync, isGenerator }: IR.FunctionNode): IR.Expression {
  const [only] = body;
  if (parameters.length > 0 || isAsync || isGenerator || body.length !== 1 || only.kind !== "Return" || !only.value)
    throw new Damage("is damaged: a field or a base is not one expression");
  return only.value;
}
