// Gives a declared field a first value. V8 chooses how to store a field by the values that it has held, and one that
// started as `undefined` boxes every number from then on.
//
//   class Vec { x: number; constructor(x) { this.x = x; } }      class Vec { x = 0; constructor(x) { this.x = x; } }
//
// A small integer suits every number, since V8 widens the field to a double when it must. Other fields gain nothing.
import type TS from "typescript";
import type { Sighting, UnassignedFields } from "../../analysis/unassigned-fields";
import { ancestryOf, isPrivateKey } from "../../ir/classes";
import type * as IR from "../../ir/nodes";
import { placeOf, problemAt, type Problem } from "../../reasons";
import { ts } from "../../typescript";
import { keepingKeyOrder } from "./key-order";
import { fieldsOf, keyOfField, type Field } from "./layout";
import { isDeclaredNumber, mayBeNumber } from "./numbers";
import type { ClassSite } from "./site";

type Found = UnassignedFields | Sighting;

const COMPILER_IN_DOUBT: Sighting = {
  text: "the compiler after ts-inlinable may assign fields instead of defining them, and a first value could then show",
};

/** Says whether the class changed. A number that gets none is added to `remarks`. */
export function giveFirstValues(site: ClassSite, remarks: Problem[]): boolean {
  const values = new FirstValues(site).choose(remarks);
  if (values.size > 0) site.node.firstValues = values;
  return values.size > 0;
}

class FirstValues {
  /** The fields that start as `undefined`, by key. */
  private readonly bare = new Map<string, Field>();

  constructor(private readonly site: ClassSite) {
    const fields = fieldsOf(site.syntax);
    const keys = fields.map(keyOfField);
    for (const [index, field] of fields.entries()) {
      const key = keys[index];
      if (key === undefined || keys.indexOf(key) !== keys.lastIndexOf(key)) continue;
      const isEmitted = isPrivateKey(key) ? site.hasNativeFields : site.definesFields;
      if (isEmitted && (ts.isParameter(field) ? site.hasNativeFields : !field.initializer)) this.bare.set(key, field);
    }
  }

  choose(remarks: Problem[]): Map<TS.Node, IR.FirstValue> {
    const { bare, site } = this;
    const { project } = site;
    const declared = new Map([...bare].map(([key, field]) => [key, isDeclaredNumber(field, project)]));
    if ([...declared.values()].every((isNumber) => isNumber === false)) return new Map();
    const isWanted = (key: string, found: Found): boolean =>
      declared.get(key) ?? ("text" in found || mayBeNumber(found.assigned.get(key)));
    const open = site.follow(bare.keys());
    const isShort = [...bare.keys()].some((key) => isWanted(key, open) && sightingIn(open, key));
    const known = isShort && this.canTestClass() && site.known;
    const exact = (known ? site.family(known) : []).map((each) => ({
      name: (each.declaration as TS.ClassLikeDeclaration).name?.text as string,
      found: site.follow(bare.keys(), known as IR.KnownClass, { members: membersOf(each) }),
    }));

    let values = new Map<TS.Node, IR.FirstValue>();
    for (const [key, field] of bare) {
      const suits = (found: Found): boolean => !sightingIn(found, key) && isWanted(key, found);
      const zeroFor = exact.filter(({ found }) => suits(found)).map(({ name }) => name);
      if (suits(open)) values.set(field, "zero");
      else if (zeroFor.length > 0) values.set(field, { zeroFor });
    }
    // Spelled out, they are assigned after the initialisers, where some compilers assign them before.
    const parameters = [...bare].filter(([, field]) => ts.isParameter(field));
    const early = parameters.map(([key]) => sightingIn(open, key)).find((each) => each);
    if (early && project.isHosted) for (const [, field] of parameters) values.delete(field);
    if (site.isCompilerInDoubt) {
      project.answers.noteQuestion(site.syntax.getSourceFile(), site.syntax);
      values = keepingKeyOrder(site.syntax, values, "text" in open ? [] : open.order, project);
    }

    for (const [key, field] of bare) {
      if (values.has(field) || !declared.get(key)) continue;
      const sighting = sightingIn(exact.at(0)?.found ?? open, key) ?? (ts.isParameter(field) ? early : undefined);
      remarks.push(remarkOn(field, sighting ?? COMPILER_IN_DOUBT));
    }
    return values;
  }

  /** Whether a field's initialiser can say `Object.getPrototypeOf(this) === Name.prototype`. */
  private canTestClass(): boolean {
    const { site } = this;
    return !!site.syntax.name && site.hasNativeFields && !site.isCompilerInDoubt && !site.hidesObject();
  }
}

/** What an instance finds on its prototypes. */
function membersOf(known: IR.KnownClass): IR.KnownClass["members"] {
  return new Map(
    ancestryOf(known)
      .toReversed()
      .flatMap(({ members }) => [...members]),
  );
}

function sightingIn(found: Found, key: string): Sighting | undefined {
  return "text" in found ? found : found.seen.get(key);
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
