// Code that changes, from afar, what another file's members do: `Clock.now = fake`, a subclass, `Object.assign(...)`.
// A caller need not import the file that does so. It does import the file that is patched, so that is where it counts.
import type TS from "typescript";
import { isAccess, isWritten, keyOf, outermost } from "../markers/shapes";
import { cached } from "../memo";
import { ts, unwrap, walkSyntax } from "../typescript";
import type { WithGraph } from "./link/graph";

interface Members {
  /** The name of every member of a class or an object literal. */
  declared: Set<string>;
  /** The names under which the file keeps a function. */
  functions: Set<string>;
  /** By name, the properties that it assigns or deletes. */
  writes: Map<string, TS.AccessExpression[]>;
  /** Objects that it may change in any way, each with the code that does. */
  opened: [object: TS.Expression, code: TS.Node][];
  subclasses: TS.ClassLikeDeclaration[];
}

const REFLECTION = new Set(["assign", "set", "defineProperty", "defineProperties", "deleteProperty", "setPrototypeOf"]);
const summaries = new WeakMap<TS.SourceFile, Members>();

/** It needs the syntax alone, so an unedited file is read once however often a watcher builds. */
export function membersIn(file: TS.SourceFile): Members {
  return cached(summaries, file, () => {
    const members: Members = {
      declared: new Set(),
      functions: new Set(),
      writes: new Map(),
      opened: [],
      subclasses: [],
    };
    walkSyntax(file, (node) => {
      if (isAccess(node)) noteAccess(node, members);
      else if (ts.isClassLike(node) && node.heritageClauses) members.subclasses.push(node);
      else if (
        ts.isClassElement(node) ||
        ts.isObjectLiteralElement(node) ||
        ts.isParameterPropertyDeclaration(node, node.parent)
      ) {
        const name = nameOf(node);
        if (name !== undefined) members.declared.add(name);
        const { initializer } = node as Partial<TS.PropertyAssignment>;
        const isFunction =
          ts.isFunctionLike(initializer ? unwrap(initializer) : node) || ts.isShorthandPropertyAssignment(node);
        if (name !== undefined && isFunction) members.functions.add(name);
      }
      return !ts.isTypeNode(node) || ts.isExpressionWithTypeArguments(node);
    });
    return members;
  });
}

function noteAccess(node: TS.AccessExpression, members: Members): void {
  const [key, object, { parent }] = [keyOf(node), unwrap(node.expression), outermost(node)];
  if (key === "prototype" || key === "__proto__")
    members.opened.push([object, ts.findAncestor(node, ts.isStatement) ?? node]);
  else if (key !== undefined && isWritten(node)) {
    cached(members.writes, key, () => []).push(node);
    const isFunction = ts.isBinaryExpression(parent) && ts.isFunctionLike(unwrap(parent.right));
    if (isFunction || keyOf(object) === "prototype") members.functions.add(key);
  } else if (ts.isIdentifier(object) && /^(Object|Reflect)$/.test(object.text) && REFLECTION.has(key ?? "")) {
    if (ts.isCallExpression(parent) && parent.arguments[0]) members.opened.push([unwrap(parent.arguments[0]), parent]);
  } else if (key === undefined && object !== node.expression && isWritten(node)) {
    // `(Clock as any)[name] = fake`. With no cast it is an element of an array or a table.
    members.opened.push([object, parent]);
  }
}

function nameOf({ name }: TS.NamedDeclaration): string | undefined {
  const key = name && ts.isComputedPropertyName(name) ? name.expression : name;
  return key && (ts.isStringLiteralLike(key) || ts.isNumericLiteral(key) || (key === name && ts.isIdentifier(key)))
    ? key.text
    : undefined;
}

export interface Patch {
  patcher: TS.SourceFile;
  patched: TS.SourceFile;
  /** It stays the same through an edit elsewhere in the patcher. */
  summary: string;
}

export function findPatches(project: WithGraph): Patch[] {
  const { checker, program, graph } = project;
  const sources = program
    .getSourceFiles()
    .filter((file) => project.isOwn(file) || (graph.seesMarkers(file) && !program.isSourceFileDefaultLibrary(file)));
  const functions = new Set(sources.flatMap((file) => [...membersIn(file).functions]));
  const patches: Patch[] = [];
  const note = (patcher: TS.SourceFile, symbols: (TS.Symbol | undefined)[], what: string): void => {
    for (const declaration of symbols.flatMap((symbol) => symbol?.declarations ?? [])) {
      const patched = declaration.getSourceFile();
      if (patched !== patcher && !program.isSourceFileDefaultLibrary(patched))
        patches.push({ patcher, patched, summary: `${declaration.pos} ${what}` });
    }
  };
  const typesAt = (node: TS.Node): TS.Type[] => {
    const type = checker.getApparentType(checker.getTypeAtLocation(node).getNonNullableType());
    return type.isUnionOrIntersection() ? type.types : [type];
  };

  for (const file of sources) {
    const { writes, opened, subclasses } = membersIn(file);
    for (const [name, accesses] of writes) {
      for (const { expression } of functions.has(name) ? accesses : []) {
        // A cast may hide the member, and a member that the type lacks is still one of its object.
        const types = [expression, unwrap(expression)].flatMap(typesAt);
        note(
          file,
          types.map((type) => type.getProperty(name) ?? type.symbol),
          `writes ${name}`,
        );
      }
    }
    for (const [object, code] of opened)
      note(
        file,
        typesAt(object).map(({ symbol }) => symbol),
        code.getText(file),
      );
    for (const { heritageClauses = [], members } of subclasses) {
      const bases = [...heritageClauses]
        .flatMap(({ types }) => types.flatMap((type) => [type, type.expression]))
        .flatMap(typesAt);
      note(
        file,
        bases.map(({ symbol }) => symbol),
        "extends",
      );
      const parameters = members.filter(ts.isConstructorDeclaration).flatMap((each) => [...each.parameters]);
      for (const name of [...members, ...parameters].flatMap((member) => nameOf(member) ?? []))
        note(
          file,
          bases.map((base) => base.getProperty(name)),
          "overrides",
        );
    }
  }
  return patches;
}
