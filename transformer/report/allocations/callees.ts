// Finds the code that a call of the finished tree certainly runs, as that code is emitted.
import type TS from "typescript";
import { fieldKey, memberOf } from "../../ir/classes";
import type * as IR from "../../ir/nodes";
import { staticKey } from "../../ir/traverse";
import { isVariable } from "../../program/callees/resolve";
import type { Reason } from "../../reasons";
import type { FinishedCode, FinishedFile } from "../finished";
import { isQuietMethodCall } from "./implied-calls";
import { isQuietFunction } from "./quiet-builtins";

/** A function's code, with what is needed to read the names in it. */
export interface Unit {
  body: IR.FunctionNode;
  home: TS.Node;
  /** The finished tree that it is a part of. */
  file?: FinishedFile;
  /** The frozen class of its `this`. */
  owner?: IR.KnownClass;
}

/** `"quiet"` is a built-in that makes nothing. A reason, or undefined, says that no body is certain. */
export type Target = Unit | "quiet" | Reason | undefined;

const LONGEST_ALIAS_CHAIN = 200;

/** The function as it is emitted. One that was dropped, or is another build's, is read as it was written. */
export function unitOf(code: FinishedCode, body: IR.FunctionNode, owner?: IR.KnownClass): Unit | undefined {
  const home = body.origin;
  if (!code.isWritten(home)) return home && { body, home, owner };
  const { project } = code;
  const file = code.of(home.getSourceFile());
  const isOurs = project.settingsOf(home.getSourceFile()) === project.settings;
  const emitted = isOurs ? file.functions.get(home) : undefined;
  return emitted ? { body: emitted, home, file } : { body, home };
}

export function targetOfCall(code: FinishedCode, unit: Unit, callee: IR.Expression): Target {
  const { resolver } = code.project;
  let called = callee;
  for (let step = 0; step < LONGEST_ALIAS_CHAIN; step++) {
    const name = unlinked(unit, called);
    const held = localValueOf(unit, called);
    // The linker may hold an import in a constant. A function there is a private copy of a library's.
    const value = name === called || held?.kind === "Function" ? held : undefined;
    const entity = value ? undefined : resolver.entityOf(name);
    const isConstant = entity && isVariable(entity) && !entity.isMutable && !(unit.file && entity.isIntroduced);
    const next = value ?? (isConstant && entity.initializer?.kind === "Member" ? entity.initializer : undefined);
    if (next) called = next;
    else if (called.kind === "Function") return called.origin && { body: called, home: called.origin, file: unit.file };
    else if (isQuietFunction(name)) return "quiet";
    else if (name.kind !== "Member")
      return entity && isVariable(entity) && !isConstant ? undefined : byName(code, name);
    // `const { get } = map` has lost its receiver.
    else if (step > 0 && !resolver.entityOf(name)) return undefined;
    else return isQuietMethodCall(code, name) ? "quiet" : targetOfMethod(code, unit, name);
  }
  return undefined;
}

/** Such as a closure or a specialised copy, of which the resolver knows nothing. */
function localValueOf({ file }: Unit, node: IR.Expression): IR.Expression | undefined {
  if (node.kind !== "Identifier") return undefined;
  const { module, isIntroduced, assignment, kind } = node.variable;
  return (!module || isIntroduced) && !assignment && kind !== "parameter" ? file?.values.get(node.variable) : undefined;
}

function targetOfMethod(code: FinishedCode, unit: Unit, called: IR.Member): Target {
  const applied = staticKey(called.key) === "call" ? targetOfCall(code, unit, called.object) : undefined;
  return isUnit(applied) ? applied : (inFrozenClass(code, unit, called, "method") ?? byName(code, called));
}

export function targetOfAccessor(code: FinishedCode, unit: Unit, node: IR.Member, form: "get" | "set"): Target {
  const access = unlinked(unit, node) as IR.Member;
  const callee = code.project.resolver.memberCalleeOf(access, form, true);
  return inFrozenClass(code, unit, access, form) ?? callee?.obstacle ?? (callee?.body && unitOf(code, callee.body));
}

export function isUnit(target: Target): target is Unit {
  return typeof target === "object" && "body" in target;
}

function byName(code: FinishedCode, called: IR.Expression): Target {
  const callee = code.project.resolver.calleeOf(called, true);
  return callee?.obstacle ?? (callee?.body && unitOf(code, callee.body));
}

/** For a package's classes, whose code has no types. The resolver finds the members of the project's own. */
function inFrozenClass(code: FinishedCode, unit: Unit, { object, key }: IR.Member, form: keyof IR.Members): Target {
  const isThis = object.kind === "Identifier" && object.variable === unit.body.receiver;
  const known = (isThis && unit.owner) || code.project.resolver.classes.promisedClassOf(object);
  const body = known?.isInstalled ? memberOf(known, fieldKey(key) ?? "")?.[form] : undefined;
  return body && unitOf(code, body, known);
}

/** The name as the optimiser saw it, before the linker gave it a way into another module. */
function unlinked(unit: Unit, node: IR.Expression): IR.Expression {
  const original = unit.file?.optimised?.originals.get(node);
  return original ?? (node.kind === "Member" ? { ...node, object: unlinked(unit, node.object) } : node);
}
