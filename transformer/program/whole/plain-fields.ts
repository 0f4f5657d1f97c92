// Which reads and stores run no code, told without types. It takes `wholeProgram`, and a program that imports no package
// but those listed: then each object is the program's or a built-in one, and all their getters can be seen.
import { builtinName } from "../../analysis/builtins";
import { ELEMENTS, type DataAccess, type PlainFields } from "../../analysis/surroundings";
import { staticKey } from "../../ir/traverse";
import { COMPILERS } from "../model/key-uses";
import type { Thing } from "../model/values";
import { hiddenCodeIn, type Hidden } from "./hidden-code";
import { chainOf, hasUnknownBase, NO_STRING } from "./hierarchy";
import { isPlainPrototype, QuietCode, type Program } from "./quiet-code";
import { NULLABLE, overlap, PRESENT, type Bound, type Receivers } from "./receivers";

/** Undefined if arithmetic on some object could change a field, since then hardly a read could be saved. */
export function plainFieldsOf(program: Omit<Program, "hidden">, receivers: Receivers): PlainFields | undefined {
  const { hierarchy, outside, modules } = program;
  if (outside.hasOtherPackages || hierarchy.keys.mentionOf(...COMPILERS)) return undefined;
  const hidden = hiddenCodeIn([...modules.keys()]);
  const quiet = new QuietCode({ ...program, hidden });
  // With a `Proxy` every key is in doubt, `valueOf` too.
  if (hidden.unknownAt || !quiet.convertsQuietly()) return undefined;

  const isDataIn = (bound: Bound, key: string): boolean => {
    const mayApply = (home: Thing): boolean =>
      chainOf(bound.prototype).includes(home) ||
      hasUnknownBase(home) ||
      overlap([bound], [{ prototype: home, isExact: true }]);
    const isElsewhere = (accessor: Hidden): boolean =>
      quiet.homesOf(accessor).length > 0 && !quiet.homesOf(accessor).some(mayApply);
    return isPlainPrototype(bound.prototype) && quiet.accessorsOf(key).every(isElsewhere);
  };
  const onAnyObject = (field: string, mayBeGetter: boolean): DataAccess => ({
    field,
    isPresent: false,
    mayConvert: true,
    mayBeGetter,
  });

  return ({ object, key }, isIndex, valueOf) => {
    const isPrivate = key.kind === "PrivateName";
    const field = isPrivate ? key.name : staticKey(key);
    if (object.kind === "Meta" || builtinName(object)) return undefined;
    if (isIndex || /^\d+$/.test(field ?? ""))
      return quiet.readsQuietly(undefined) ? onAnyObject(ELEMENTS, quiet.accessorsOfElements.length > 0) : undefined;
    if (field === undefined || NO_STRING.test(field) || field in Object.prototype) return undefined;

    const { bounds, certainty } = receivers.of(object, valueOf);
    const isBounded = certainty >= NULLABLE && bounds.length > 0 && hierarchy.reparenting.length === 0;
    // `this.#size` throws on an heir that was never constructed.
    if (isBounded && bounds.every((bound) => isDataIn(bound, field)))
      return { field, isPresent: certainty === PRESENT && !isPrivate };

    // An object that a caller passes in may have a getter of any other name, and imitates nothing by it.
    const isOfProgram =
      isPrivate || field === "length" || hierarchy.keys.stores.has(field) || hierarchy.holdersOf(field).length > 0;
    if (!isOfProgram || !quiet.readsQuietly(field)) return undefined;
    // `clock.currentTime` moves on by itself.
    const isBuiltIn = field !== "length" && !isPrivate && !!outside.doubtAbout(field);
    return onAnyObject(field, isBuiltIn || quiet.accessorsOf(field).length > 0);
  };
}
