// What types say of the code that an operation may run with no call being written. They are believed here whatever
// `trust` is: no output depends on the answer, and without them any `point.x` could be a getter.
import type TS from "typescript";
import { isNullishLiteral } from "../../analysis/presence";
import { OBJECTS } from "../../analysis/types";
import { fieldKey, ITERATOR, spellingOf } from "../../ir/classes";
import type * as IR from "../../ir/nodes";
import { isAccess, isWritten } from "../../markers/shapes";
import { cached } from "../../memo";
import { believedTypesOf } from "../../program/promises/believed-types";
import { typesOfType } from "../../program/promises/declared-types";
import { isDecorated, ts, walkSyntax } from "../../typescript";
import type { FinishedCode } from "../finished";
import { declarationOf, isOfEngine } from "../unknown-callees";
import { isQuietMethod } from "./quiet-builtins";

/** Each member of the union that is the type of this syntax. A package's code has none. */
function typesAt(code: FinishedCode, node: TS.Node | undefined): TS.Type[] {
  if (!code.isWritten(node) || !(ts.isExpression(node) || ts.isObjectBindingPattern(node))) return [];
  const { checker } = code.project;
  const believed = believedTypesOf(code.project);
  const isPattern = ts.isObjectLiteralExpression(node) && isWritten(node);
  // What cannot be believed may still show code that runs.
  const types = isPattern
    ? [checker.getTypeOfAssignmentPattern(node)]
    : [believed.of(node), checker.getTypeAtLocation(node)];
  return types
    .flatMap((type) => believed.partsOf(type))
    .filter(
      ({ flags }) => !(flags & (ts.TypeFlags.Any | ts.TypeFlags.Never | ts.TypeFlags.Null | ts.TypeFlags.VoidLike)),
    );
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
    return declaration && runsCode(code, declaration) ? declaration : undefined;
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
  const keyTypes = typesAt(code, key.origin);
  const isIndex = keyTypes.length > 0 && keyTypes.every(({ flags }) => flags & ts.TypeFlags.NumberLike);
  // `shape[key]` may be any of them.
  const mayBeMeant = (property: TS.Symbol): boolean =>
    name === ITERATOR ? property.name.startsWith("__@iterator") : !isIndex || !Number.isNaN(Number(property.name));
  const properties = types.flatMap((type) =>
    name === undefined || name === ITERATOR ? type.getProperties().filter(mayBeMeant) : (type.getProperty(name) ?? []),
  );
  return properties.flatMap(({ declarations }) => declarations ?? []).find((each) => runsCode(code, each));
}

function runsCode({ project }: FinishedCode, declaration: TS.Node): boolean {
  const file = declaration.getSourceFile();
  // The DOM declares its getters as fields.
  if (project.program.isSourceFileDefaultLibrary(file)) return !/\/lib\.es[^/]*$/.test(file.fileName);
  // A decorator may give an `accessor` another getter, and an experimental one may give any field one.
  const mayBeReplaced = ts.isAutoAccessorPropertyDeclaration(declaration) || !!project.options.experimentalDecorators;
  return (
    ts.isAccessor(declaration) || (mayBeReplaced && ts.isPropertyDeclaration(declaration) && isDecorated(declaration))
  );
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
  const mayBeObject = (type: TS.Type): boolean => !!(typesOfType(type, code.project.checker) & OBJECTS);
  return operands.some(({ origin }) => typesAt(code, origin).some(mayBeObject));
}

/** Whether `first == second` may convert `first`. Two objects are compared as they are, and so is null. */
export function convertsToCompare(code: FinishedCode, first: IR.Node, second: IR.Node): boolean {
  const mayBePrimitive = (type: TS.Type): boolean => !(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.NonPrimitive));
  const others = typesAt(code, second.origin);
  return (
    !isNullishLiteral(second) && (others.length === 0 || others.some(mayBePrimitive)) && convertsObject(code, [first])
  );
}

/** Whether `instanceof` this class runs code of the program's. */
export function answersInstanceOf(code: FinishedCode, { origin }: IR.Node): boolean {
  const isHook = ({ name }: TS.Symbol): boolean => name.startsWith("__@hasInstance");
  return typesAt(code, origin).some((type) => type.getProperties().some(isHook));
}
