// What `wholeProgram` must notice. Each names the test that fails without it.
const [DISPATCH, HIERARCHY, LISTINGS, RECEIVERS, OUTSIDE] = [
  "dispatch",
  "hierarchy",
  "listings",
  "receivers",
  "outside-names",
].map((name) => `program/whole/${name}.ts`);
const KEYS = "program/model/key-uses.ts";
const PROPERTIES = "program/model/properties.ts";
const test = (name) => ["promises/whole-program.test.ts", name];
const ROUTES = test("sees the route");
const BESIDES = test("what a program may do besides");
const REPLACED = test("a function that is given another prototype");
const STRANGERS = test("code outside the program");

const [HIDDEN, QUIET, PLAIN, DECLARED] = ["hidden-code", "quiet-code", "plain-fields", "declared-fields"].map(
  (name) => `program/whole/${name}.ts`,
);
const FIELDS = ["promises/plain-fields.test.ts", "a field with no type"];
const TYPES = ["packages/declared-fields.test.ts", "a package's field"];

export default [
  [PLAIN, "outside.hasOtherPackages ||", "", FIELDS],
  [PLAIN, "|| hierarchy.keys.mentionOf(...COMPILERS)", "", FIELDS],
  [PLAIN, "hidden.unknownAt ||", "", FIELDS],
  [PLAIN, "|| !quiet.convertsQuietly()", "", FIELDS],
  [PLAIN, "mayConvert: true", "mayConvert: false", FIELDS],
  [PLAIN, "isBuiltIn || quiet", "quiet", FIELDS],
  [PLAIN, "|| quiet.accessorsOf(field).length > 0", "", FIELDS],
  [PLAIN, "|| !quiet.readsQuietly(field)", "", FIELDS],
  [PLAIN, "quiet.readsQuietly(undefined) ?", "true ?", FIELDS],
  [HIDDEN, "createdAt && isObjectHandedOn", "false", FIELDS],
  [QUIET, "mayBeComputed ? hidden.unnamed : []", "[]", FIELDS],
  [QUIET, "!hierarchy.doubtAboutKey(key) &&", "", FIELDS],
  [QUIET, 'key !== "map" ||', "true ||", FIELDS],
  [QUIET, "&& own.has(node.target.variable)", "", FIELDS],
  ["analysis/value-keys.ts", "isOpen &&", "false &&", FIELDS],
  [DECLARED, "[prototype, ...alike]", "[prototype]", TYPES],
  [RECEIVERS, "?.some(belies)", "?.some(() => false)", TYPES],
  [DISPATCH, "|| mayHide(each)", "", BESIDES],
  [DISPATCH, "if (store) return { text: REPLACED, place: store.place };", "", ROUTES],
  [DISPATCH, "...hierarchy.reparenting.filter(", "...[].filter(", ROUTES],
  [DISPATCH, "hierarchy.holdersOf(key).length === 1 &&", "", BESIDES],
  [DISPATCH, "isOfData(key, form) ?", "false ?", BESIDES],
  [DISPATCH, "[...doubts, ...ofHeirs]", "doubts", BESIDES],
  [DISPATCH, "this.outside().doubtAbout(key) ??", "", STRANGERS],
  [DISPATCH, "if (store || rival)", "if (false)", ROUTES],
  [HIERARCHY, "(keys.read.has(key) || (", "((", ROUTES],
  [HIERARCHY, "if (proxy)", "if (false)", ROUTES],
  [HIERARCHY, "if (spelled)", "if (false)", ROUTES],
  [HIERARCHY, "if (namesake)", "if (false)", BESIDES],
  [HIERARCHY, 'keys.read.get("setPrototypeOf")', "undefined", ROUTES],
  [HIERARCHY, "|| !!this.listings.ofHidden", "", BESIDES],
  [HIERARCHY, "keys.ranOnOthers.has(made) ||", "", BESIDES],
  [HIERARCHY, "&& isArgument(holder.origin)", "", BESIDES],
  [HIERARCHY, "!!keys.afterSuper.get(key)?.some(isHandedOn)", "false", BESIDES],
  [LISTINGS, "|| outlivesLoop(loop, target.variable)", "", ROUTES],
  [LISTINGS, "mayBeDeleted ||", "", ROUTES],
  [LISTINGS, "isOfSource(parent.value)", "isKeyed(parent.value)", ROUTES],
  [RECEIVERS, "isPresent ? PRESENT : NULLABLE", "PRESENT", BESIDES],
  [OUTSIDE, "statements.filter(isAmbient)", "[]", BESIDES],
  [KEYS, 'text === "__proto__" &&', "false &&", ROUTES],
  [PROPERTIES, "owner.hasUnreadPrototype = false;", ";", REPLACED],
  [PROPERTIES, "isCurrent(heap, owner) && isFresh", "isFresh", REPLACED],
  ["program/callees/classes.ts", "made?.hasNewPrototype ?", "false ?", REPLACED],
  [KEYS, "!isOnlySearched(user)", "false", ROUTES],
  [KEYS, "compiles || (", "(", ROUTES],
  [KEYS, "[wanted, head]", "[wanted]", ROUTES],
  [KEYS, "text.toLowerCase()", "text", ROUTES],
  ["program/model/syntax-keys.ts", "if (decorated)", "if (false)", BESIDES],
  ["inline/fallback.ts", "!copyObstacle &&", "", ["promises/whole-program.test.ts", "writes a callback twice"]],
  ["optimise/targets.ts", "only.onlyTarget?.home &&", "false &&", BESIDES],
];
