// What types say of the code that an operation may run with no call being written. They are believed here whatever
// `trust` is: no output depends on the answer, and without them any `point.x` could be a getter.
import type TS from "typescript";
import { fieldKey, spellingOf } from "../../ir/classes";
import type * as IR from "../../ir/nodes";
import { isAccess } from "../../markers/shapes";
import { cached } from "../../memo";
import { ts, walkSyntax } from "../../typescript";
import type { FinishedCode } from "../finished";
import { declarationOf, isOfEngine } from "../unknown-callees";
import { isQuietMethod } from "./quiet-builtins";

/** Each member of the union that is the type of this syntax. A package's code has none. */
function typesAt(code: FinishedCode, node: TS.Node | undefined): TS.Type[] {
  if (!code.isWritten(node) || !(ts.isExpression(node) || ts.isObjectBindingPattern(node))) return [];
  const { checker } = code.project;
  const declared = checker.getTypeAtLocation(node);
  const type = (checker.getBaseConstraintOfType(declared) ?? declared).getNonNullableType();
  return type.flags & ts.TypeFlags.Any ? [] : type.isUnion() ? type.types : [type];
}

/** The receiver's types where the access was written, and, in a copy, where the receiver was. */
function typesOfReceiver(code: FinishedCode, { origin, object }: IR.Member): TS.Type[] {
  const written = origin && isAccess(origin) ? origin.expression : undefined;
  const types = [...new Set([written, object.origin])].flatMap((node) => typesAt(code, node));
  return types.map((type) => code.project.checker.getApparentType(type));
}

export function isQuietMethodCall(code: FinishedCode, called: IR.Member): boolean {
  const name = fieldKey(called.key);
  if (name === undefined) return false;
  const isQuiet = (declaration: TS.Node): boolean =>
    isOfEngine(code.project, declaration) &&
    ts.isInterfaceDeclaration(declaration.parent) &&
    isQuietMethod(declaration.parent.name.text, name);
  const types = typesOfReceiver(code, called);
  return types.length > 0 && types.every((type) => type.getProperty(name)?.declarations?.every(isQuiet));
}

/** The accessor that reading or writing the member may run. */
export function accessorBehind(code: FinishedCode, node: IR.Member): TS.Node | undefined {
  const { origin } = node;
  if (node.key.kind === "PrivateName" && code.isWritten(origin)) {
    const declaration = declarationOf(code.project, origin);
    return declaration && ts.isAccessor(declaration) ? declaration : undefined;
  }
  const types = typesOfReceiver(code, node);
  if (types.length > 0) return accessorIn(code, types, node.key);
  const key = fieldKey(node.key);
  const file = origin && code.project.packages.visiblePlaceOf(origin).getSourceFile();
  const name = node.key.kind === "PrivateName" ? node.key.name : key && spellingOf(key);
  return file && name ? accessorsOf(file).get(name) : undefined;
}

export function accessorInPattern(code: FinishedCode, node: IR.ObjectPattern, holder: IR.Node): TS.Node | undefined {
  const source = "value" in holder && holder.kind !== "Literal" ? holder.value?.origin : undefined;
  const types = [node.origin, source].flatMap((each) => typesAt(code, each));
  return node.properties
    .map((part) => (part.kind === "Rest" ? undefined : accessorIn(code, types, part.key)))
    .find((found) => found);
}

function accessorIn(code: FinishedCode, types: TS.Type[], key: IR.Expression): TS.Node | undefined {
  const name = fieldKey(key);
  const isIndex = typesAt(code, key.origin).some(({ flags }) => flags & ts.TypeFlags.NumberLike);
  // `shape[key]` may be any of them.
  const properties = types.flatMap((type) =>
    name !== undefined ? (type.getProperty(name) ?? []) : isIndex ? [] : type.getProperties(),
  );
  const runsCode = (declaration: TS.Node): boolean => {
    const file = declaration.getSourceFile();
    // The DOM declares its getters as fields.
    const isBuiltIn = code.project.program.isSourceFileDefaultLibrary(file);
    return isBuiltIn ? !/\/lib\.es[^/]*$/.test(file.fileName) : ts.isAccessor(declaration);
  };
  return properties.flatMap(({ declarations }) => declarations ?? []).find(runsCode);
}

const accessors = new WeakMap<TS.SourceFile, Map<string, TS.Node>>();

/** With no type to go by, a name may be any accessor that its file has. */
function accessorsOf(file: TS.SourceFile): Map<string, TS.Node> {
  return cached(accessors, file, () => {
    const found = new Map<string, TS.Node>();
    walkSyntax(file, (node) => void (ts.isAccessor(node) && "text" in node.name && found.set(node.name.text, node)));
    return found;
  });
}

/** Whether the operation turns an object into a primitive, which calls its `valueOf` or `toString`. */
export function convertsObject(code: FinishedCode, operands: IR.Node[]): boolean {
  const isObject = ({ flags }: TS.Type): boolean => !!(flags & (ts.TypeFlags.Object | ts.TypeFlags.NonPrimitive));
  // A brand, as in `number & { unit: "m" }`, is still a number.
  const isWhole = (type: TS.Type): boolean => (type.isIntersection() ? type.types.every(isObject) : isObject(type));
  return operands.some(({ origin }) => typesAt(code, origin).some(isWhole));
}

/** Whether `instanceof` this class runs code of the program's. */
export function answersInstanceOf(code: FinishedCode, { origin }: IR.Node): boolean {
  const isHook = ({ name }: TS.Symbol): boolean => name.startsWith("__@hasInstance");
  return typesAt(code, origin).some((type) => type.getProperties().some(isHook));
}
