// Gives a declared field a first value. V8 chooses how to store a field by the values that it has held, and one that
// started as `undefined` boxes every number from then on.
//
//   class Vec { x: number; constructor(x) { this.x = x; } }      class Vec { x = 0; constructor(x) { this.x = x; } }
//
// A small integer suits every number, since V8 widens the field to a double when it must. Other fields gain nothing.
import type TS from "typescript";
import { findUnassignedFields, type Sighting, type UnassignedFields } from "../../analysis/unassigned-fields";
import type { World } from "../../inline/world";
import { binary, conditional, literal, reference } from "../../ir/build";
import { isPrivateKey } from "../../ir/classes";
import type * as IR from "../../ir/nodes";
import { declaredBy, find, walk } from "../../ir/traverse";
import type { Module, Variable } from "../../ir/variables";
import { wantsFirstValues } from "../../options";
import { placeOf, problemAt, type Problem } from "../../reasons";
import { baseClassOf, ts } from "../../typescript";
import { definesFields } from "../callees/class-parts";
import type { Project } from "../project";
import { keepingKeyOrder } from "./key-order";
import { fieldsOf, keyOfField, layoutOf, type Field } from "./layout";
import { isDeclaredNumber, mayBeNumber } from "./numbers";

export interface FirstValues {
  hasChanged: boolean;
  remarks: Problem[];
}

type Found = UnassignedFields | Sighting;

const COMPILER_IN_DOUBT: Sighting = {
  text: "the compiler after ts-inlinable may assign fields instead of defining them, and a first value could then show",
};

export function giveFirstValues(root: IR.Block, module: Module, project: Project, world: World): FirstValues {
  const outcome: FirstValues = { hasChanged: false, remarks: [] };
  if (!wantsFirstValues(world.settings) || !module.file.text.includes("class")) return outcome;
  walk(root, (node, parent) => {
    if (node.kind === "Verbatim" && node.form === "class" && node.twin)
      new ClassFields(node, parent && declaredBy(parent).at(0), module, project, world).mend(outcome);
    return node.kind !== "Function" || !node.rule;
  });
  return outcome;
}

class ClassFields {
  private readonly syntax: TS.ClassLikeDeclaration;
  private readonly module: Module;
  /** The fields that start as `undefined`, by key. */
  private readonly bare = new Map<string, Field>();
  /** The compiler after us may assign the fields although the tsconfig says that they are defined. */
  private readonly isCompilerInDoubt: boolean;

  constructor(
    private readonly node: IR.Verbatim,
    private readonly holder: Variable | undefined,
    module: Module,
    private readonly project: Project,
    private readonly world: World,
  ) {
    this.syntax = node.origin as TS.ClassLikeDeclaration;
    const defines = definesFields(module);
    // A host has a target of its own, and may leave the fields to the engine.
    this.module = project.isHosted && defines ? { ...module, target: ts.ScriptTarget.ESNext } : module;
    this.isCompilerInDoubt = !project.followsTsconfig && !(module.file.flags & ts.NodeFlags.JavaScriptFile);
    const fields = fieldsOf(this.syntax);
    const keys = fields.map(keyOfField);
    for (const [index, field] of fields.entries()) {
      const key = keys[index];
      if (key === undefined || keys.indexOf(key) !== keys.lastIndexOf(key)) continue;
      const isEmitted = isPrivateKey(key) ? this.isNative : defines;
      if (isEmitted && (ts.isParameter(field) ? this.isNative : !field.initializer)) this.bare.set(key, field);
    }
  }

  private get isNative(): boolean {
    return this.module.target >= ts.ScriptTarget.ES2022;
  }

  mend(outcome: FirstValues): void {
    const values = this.bare.size > 0 ? this.chooseValues(outcome.remarks) : undefined;
    if (values?.size) this.node.firstValues = values;
    if (this.replacePlaceholders() || values?.size) outcome.hasChanged = true;
  }

  private knownClass(): IR.KnownClass | undefined {
    const known = this.holder?.module && this.world.classOf(reference(this.holder));
    return known?.declaration === this.syntax ? known : undefined;
  }

  /** With `exact`, for the instances of that class and of no subclass. */
  private follow(exact?: IR.KnownClass): Found {
    const { syntax, module, project } = this;
    const made = layoutOf(syntax, module, exact ?? (baseClassOf(syntax) && this.knownClass()));
    if ("text" in made) return made;
    return findUnassignedFields({
      made,
      bare: new Set(this.bare.keys()),
      isExact: !!exact,
      definesFields: ({ declaration, setsFieldsFirst }) =>
        setsFieldsFirst || (project.isOwn(declaration.getSourceFile()) && definesFields(module)),
    });
  }

  private chooseValues(remarks: Problem[]): Map<TS.Node, IR.FirstValue> {
    const { bare, project } = this;
    const declared = new Map([...bare].map(([key, field]) => [key, isDeclaredNumber(field, project)]));
    if ([...declared.values()].every((isNumber) => isNumber === false)) return new Map();
    const isWanted = (key: string, found: Found): boolean =>
      declared.get(key) ?? ("text" in found || mayBeNumber(found.assigned.get(key)));
    const open = this.follow();
    const isShort = [...bare.keys()].some((key) => isWanted(key, open) && sightingIn(open, key));
    const known = isShort && this.canTestClass() && this.knownClass();
    const exact = known ? this.follow(known) : open;

    let values = new Map<TS.Node, IR.FirstValue>();
    for (const [key, field] of bare) {
      if (!sightingIn(exact, key) && isWanted(key, exact))
        values.set(field, sightingIn(open, key) ? "zeroUnlessDerived" : "zero");
    }
    // Spelled out, they are assigned after the initialisers, where some compilers assign them before.
    const parameters = [...bare].filter(([, field]) => ts.isParameter(field));
    const early = parameters.map(([key]) => sightingIn(open, key)).find((each) => each);
    if (early && project.isHosted) for (const [, field] of parameters) values.delete(field);
    if (this.isCompilerInDoubt)
      values = keepingKeyOrder(this.syntax, values, "text" in open ? [] : open.order, project);

    for (const [key, field] of bare) {
      if (values.has(field) || !declared.get(key)) continue;
      const sighting = sightingIn(exact, key) ?? (ts.isParameter(field) ? early : undefined);
      remarks.push(remarkOn(field, sighting ?? COMPILER_IN_DOUBT));
    }
    return values;
  }

  /** Whether a field's initialiser can say `Object.getPrototypeOf(this) === Name.prototype`. */
  private canTestClass(): boolean {
    const { root, topLevel } = this.module;
    const isHidden = (): boolean => topLevel.has("Object") || declaresName(root, "Object");
    return !!this.syntax.name && this.isNative && !this.isCompilerInDoubt && !isHidden();
  }

  /** `this.x = void 0` would show a new value to a subclass's setter, so it becomes `new.target === Vec ? 0 : void 0`. */
  private replacePlaceholders(): boolean {
    const { node, syntax } = this;
    const code = node.slots.find(({ origin }) => ts.isConstructorDeclaration(origin));
    const self = node.self ?? (ts.isClassDeclaration(syntax) && syntax.name ? this.holder : undefined);
    if (!code || !self || this.module.target < ts.ScriptTarget.ES2015 || this.isCompilerInDoubt) return false;
    if (!/= ?(void 0|undefined|null)\b/.test(code.origin.getText()) || declaresName(code, self.name)) return false;
    const known = this.knownClass();
    const found = known && this.follow(known);
    if (!found || "text" in found) return false;
    const isUnseenNumber = (key: string): boolean =>
      !found.seen.has(key) && found.assigned.has(key) && mayBeNumber(found.assigned.get(key));
    const stores = new Set(
      [...found.placeholders].flatMap(([key, store]) => (isUnseenNumber(key) && store.origin) || []),
    );
    let hasChanged = false;
    walk(code, (inner) => {
      if (inner.kind !== "Assign" || !inner.twin || !stores.has(inner.origin as TS.Node)) return;
      const isExact = binary({ kind: "Meta", word: "new.target" }, "===", reference(self));
      inner.value = conditional(isExact, literal(0), inner.value);
      hasChanged = true;
    });
    return hasChanged;
  }
}

function sightingIn(found: Found, key: string): Sighting | undefined {
  return "text" in found ? found : found.seen.get(key);
}

function declaresName(root: IR.Node, text: string): boolean {
  return !!find(root, (node) => declaredBy(node).some(({ name }) => name === text), true);
}

function remarkOn(field: Field, { text, place }: Sighting): Problem {
  const name = field.name.getText();
  const at = place && placeOf(place);
  const file = at && at.file !== field.getSourceFile() ? ` of ${at.file.fileName.replace(/.*\//, "")}` : "";
  const where = at ? ` (line ${at.file.getLineAndCharacterOfPosition(at.start).line + 1}${file})` : "";
  const cure = ts.isParameter(field) ? `Declare it as '${name} = 0' and assign it` : `Write '${name} = 0'`;
  return problemAt(
    field.name,
    "startsUndefined",
    `'${name}' starts as undefined, so V8 boxes every number stored in it. It gets no first value, since ${text}${where}. ` +
      `${cure}, if nothing relies on the undefined.`,
  );
}
