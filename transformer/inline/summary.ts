// What a body needs and what stops it from being copied. One summary serves every call, in any file or package.
import type TS from "typescript";
import { builtinName, createdClassOf } from "../analysis/builtins";
import { makesRecord, usualOutcomesOf } from "../analysis/records";
import type * as IR from "../ir/nodes";
import { declaredBy, find, forEachChild, isJsx, walk } from "../ir/traverse";
import type { Variable } from "../ir/variables";
import { calledPath, callsHook, firstWorkletOf } from "../later-tools/calls";
import { directivesOf, directiveIn } from "../later-tools/directives";
import { COMPONENT, HOISTED_CALL, JSX, WORKLET, WORKLET_DIRECTIVE } from "../later-tools/table";
import { because, type Reason } from "../reasons";
import { hasModifier, isErased, runsCodeWhenDefined, ts } from "../typescript";

export interface FreeUse {
  node: IR.Identifier;
  parent: IR.Node;
}

export interface Summary {
  /** In nodes. */
  size: number;
  /** The uses of variables that it does not declare. */
  free: FreeUse[];
  calls: IR.Call[];
  returnsRecord: boolean;
  hasLoop?: boolean;
  /** A write that has to vanish with its object. */
  sloppyWrite?: IR.Member;
  /** Why its statements cannot run in another function's frame. */
  frameObstacle?: Reason;
  /** Why it cannot be copied at all. */
  copyObstacle?: Reason;
  /** Why it cannot leave its file. */
  fileObstacle?: Reason;
  /** The same as `copyObstacle`, but for a worklet's directive, which a pasted body leaves behind. */
  pasteObstacle?: Reason;
  /** Why only a marker has it pasted. */
  shapeObstacle?: Reason;
}

const summaries = new WeakMap<IR.FunctionNode, Summary>();

/** `isFinal` says that the body will not change, so that the summary can be kept. */
export function summaryOf(body: IR.FunctionNode, isFinal = true): Summary {
  const summary = summaries.get(body) ?? summarise(body);
  if (isFinal) summaries.set(body, summary);
  return summary;
}

/** These differ from file to file in CommonJS. */
const MODULE_GLOBALS = new Set(["require", "module", "exports", "__dirname", "__filename"]);

/** Whether it is a global that means something else in another module. */
export function isBoundToFile({ kind, name }: Variable): boolean {
  return kind === "global" && (name === "this" || MODULE_GLOBALS.has(name));
}

function summarise(root: IR.FunctionNode): Summary {
  const summary: Summary = { size: 0, free: [], calls: [], returnsRecord: false, frameObstacle: frameObstacleOf(root) };
  const declared = new Set<Variable>();
  const uses: FreeUse[] = [];
  walk(root, (node, parent) => {
    summary.size++;
    for (const variable of declaredBy(node)) declared.add(variable);
    if (node.kind === "Identifier") uses.push({ node, parent: parent as IR.Node });
    if (node.kind === "Call") summary.calls.push(node);
    if (node.kind === "Loop" || node.kind === "ForEach") summary.hasLoop = true;
    if (node.kind === "Member" && node.isSloppy) summary.sloppyWrite ??= node;
    const obstacle = copyObstacleIn(node, root);
    summary.copyObstacle ??= obstacle;
    if (!isWorkletDirective(node)) summary.pasteObstacle ??= obstacle;
    summary.shapeObstacle ??= shapeObstacleIn(node, root);
    summary.fileObstacle ??= fileObstacleIn(node, root);
  });
  summary.free = uses.filter(({ node }) => !declared.has(node.variable));
  summary.returnsRecord = !!find(root, (node) => node.kind === "Return" && !!node.value && mayBeFresh(node.value));

  const selfUse = uses.find(({ node }) => node.variable === root.self);
  if (selfUse)
    summary.frameObstacle ??= because("recursive", "it refers to itself by its own name", selfUse.node.origin);
  return summary;
}

function mayBeFresh(value: IR.Expression): boolean {
  return usualOutcomesOf(value).some((outcome) => {
    const made =
      outcome.kind === "Identifier" && !outcome.variable.module ? (outcome.variable.initializer ?? outcome) : outcome;
    return made.kind === "New" ? builtinName(made.callee) === undefined : makesRecord(made) || !!createdClassOf(made);
  });
}

function frameObstacleOf(root: IR.FunctionNode): Reason | undefined {
  if (root.isAsync) return because("suspends", "it is async, and must return a promise of its own", root.origin);
  const disposal = root.body.find((statement) => statement.kind === "Declare" && statement.keyword.endsWith("using"));
  if (disposal)
    return because(
      "needsOwnFrame",
      "it disposes of a resource when it returns",
      disposal.origin,
      "Put the 'using' declaration in a block.",
    );
  const word = frameWordIn(root);
  return word && because("needsOwnFrame", `it uses '${word.word}'`, word.origin);
}

/** A use of `arguments`, `new.target` or `super` that belongs to `root` or, for an arrow, to a function around it. */
function frameWordIn(root: IR.Node): IR.Meta | undefined {
  let found: IR.Meta | undefined;
  forEachChild(root, (child) => {
    if (child.kind === "Meta") found ??= child.word.startsWith("import") ? undefined : child;
    else if (child.kind !== "Function" || child.form === "arrow") found ??= frameWordIn(child);
  });
  return found;
}

function copyObstacleIn(node: IR.Node, root: IR.FunctionNode): Reason | undefined {
  const unsupported = (what: string, cause: TS.Node | undefined = node.origin): Reason =>
    because("unsupportedSyntax", `its body has ${what}`, cause);
  switch (node.kind) {
    case "Function":
      if (node.dynamicScope) return dynamicScopeReason(node.dynamicScope, "its body");
      // For older targets TypeScript rewrites these from what the checker noted on the original.
      return node.isAsync && frameWordIn(node)
        ? unsupported("an async function that uses 'arguments' or 'super'")
        : undefined;
    case "Identifier": {
      const { declaration } = node.variable;
      const isConstEnum =
        declaration && ts.isEnumDeclaration(declaration) && hasModifier(declaration, ts.SyntaxKind.ConstKeyword);
      return isConstEnum ? unsupported("a const enum used as an object") : undefined;
    }
    case "Call":
      return HOISTED_CALL.test(calledPath(node) ?? "")
        ? because("laterTool", "its body has a call that a test runner would move above the imports", node.origin)
        : undefined;
    case "Template":
      // A tag can tell one template's strings from a copy's.
      return node.tag && builtinName(node.tag) !== "String.raw" ? unsupported("a tagged template") : undefined;
    case "Verbatim":
      if (node.form === "opaque") return because("tooDeep", "its body is nested too deeply to copy", node.origin);
      if (node.form === "macro")
        return because(
          "foreignSyntax",
          "its body has a rune or a macro, which is compiled where it stands",
          node.origin,
        );
      return node.form === "class" && !isPlainClass(node.origin as TS.ClassLikeDeclaration)
        ? unsupported("a class with fields, private names, decorators or computed keys")
        : undefined;
    case "Opaque": {
      const { origin } = node;
      if (!ts.isExpressionStatement(origin))
        return ts.isEnumDeclaration(origin) && !hasModifier(origin, ts.SyntaxKind.ConstKeyword) && !isErased(origin)
          ? unsupported("a local enum")
          : undefined;
      return root.body.includes(node) && !/use strict/.test(origin.getText()) ? unsupported("a directive") : undefined;
    }
    default:
      return undefined;
  }
}

function isWorkletDirective(node: IR.Node): boolean {
  return node.kind === "Opaque" && directiveIn(node.origin) === WORKLET_DIRECTIVE;
}

/** Pasted, `() => Gesture.Pan()` would turn its caller's callbacks into worklets, and JSX its caller into a component. */
function shapeObstacleIn(node: IR.Node, root: IR.FunctionNode): Reason | undefined {
  const read = (what: string, readers: string): Reason =>
    because("readByShape", `${what}, which ${readers} read by its shape`, node.origin);
  if (node.kind === "Function" && node.rule && (node.rule.staysCall || (node.rule === WORKLET && node !== root)))
    return read(`it ${node === root ? "is" : "holds"} ${node.rule.noun}`, node.rule.readers);
  if (isJsx(node) && node.isLeftToOthers) return read("it has JSX", JSX.readers);
  if (callsHook(node)) return read("it calls a hook", COMPONENT.readers);
  return node.kind === "Call" && node.keepsShape && firstWorkletOf(node) !== undefined
    ? read("it has a call that makes worklets", "Babel's plugins")
    : undefined;
}

export function dynamicScopeReason(cause: TS.Node, where: string): Reason {
  if (ts.isCallExpression(cause)) {
    return because(
      "dynamicScope",
      `${where} has a direct 'eval', which reads variables by name`,
      cause,
      "Use indirect eval, as in (0, eval)(source), or mark the call /* @inline never */.",
    );
  }
  return because(
    "dynamicScope",
    `${where} has sloppy-mode, redeclared or very deeply nested syntax whose variables cannot be followed`,
    cause,
  );
}

/** How such a class is compiled depends neither on the compiler's options nor on the checker. */
function isPlainClass(node: TS.ClassLikeDeclaration): boolean {
  const isPlainMember = (member: TS.ClassElement): boolean =>
    !ts.isPropertyDeclaration(member) &&
    !(member.name && ts.isPrivateIdentifier(member.name)) &&
    !(ts.isFunctionLike(member) && member.parameters.some((parameter) => parameter.modifiers));
  return !runsCodeWhenDefined(node) && node.members.every(isPlainMember);
}

function fileObstacleIn(node: IR.Node, root: IR.FunctionNode): Reason | undefined {
  const bound = (what: string): Reason =>
    because("unreachableName", `its body uses ${what}, whose meaning depends on the file`, node.origin);
  if (node.kind === "Meta" && node.word.startsWith("import")) return bound(`'${node.word}'`);
  if (isJsx(node)) return bound("JSX");
  if (node.kind === "Verbatim" && node.form === "foreign")
    return bound(`'${(node.origin as TS.CallExpression).expression.getText()}(...)'`);
  // In another file the call may be spelled `withTiming2(...)`.
  if (
    node.kind === "Function" &&
    node.rule === WORKLET &&
    node.origin &&
    !directivesOf(node.origin).includes(WORKLET_DIRECTIVE) &&
    node !== root
  )
    return bound("a function that is a worklet by where it is passed");
  const isModuleGlobal =
    node.kind === "Identifier" && node.variable.kind === "global" && MODULE_GLOBALS.has(node.variable.name);
  return isModuleGlobal ? bound(`'${node.variable.name}'`) : undefined;
}

export function sloppyReason({ origin }: IR.Node): Reason {
  const text =
    "it is not strict code, and writes a property of an object that does not vanish: in a module that could throw";
  return because("needsOwnFrame", text, origin);
}
