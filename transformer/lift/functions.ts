import type TS from "typescript";
import { reference } from "../ir/build";
import type * as IR from "../ir/nodes";
import { createVariable } from "../ir/variables";
import { declaresStrict } from "../later-tools/directives";
import { policyHolder } from "../markers/targets";
import { hasModifier, ts, walkSyntax } from "../typescript";
import { declareName, declarePattern, declareStatements, declareVars } from "./declarations";
import { liftExpression, liftNamed } from "./expressions";
import type { Lifter } from "./lifter";
import { liftBinding } from "./patterns";
import { liftStatements } from "./statements";
import { adoptFromWrapper } from "./wrappers";

/** A function, or a part of a class that runs like one. */
export type FunctionSyntax = TS.FunctionLikeDeclaration | TS.ClassStaticBlockDeclaration | TS.PropertyDeclaration;

/** The parameters that exist at run time. */
export function realParameters(node: FunctionSyntax): TS.ParameterDeclaration[] {
  const all = ts.isFunctionLike(node) ? [...node.parameters] : [];
  return all.filter(({ name }) => !ts.isIdentifier(name) || name.text !== "this");
}

function formOf(node: FunctionSyntax): IR.FunctionNode["form"] {
  if (ts.isArrowFunction(node)) return "arrow";
  if (ts.isFunctionDeclaration(node) || ts.isFunctionExpression(node)) return "function";
  if (ts.isPropertyDeclaration(node)) return "field";
  return ts.isGetAccessor(node) ? "get" : ts.isSetAccessor(node) ? "set" : "method";
}

/* @inline never */
export function liftFunction(lifter: Lifter, node: FunctionSyntax): IR.FunctionNode {
  const body = (ts.isPropertyDeclaration(node) ? node.initializer : node.body) as TS.ConciseBody;
  const lifted: IR.FunctionNode = {
    kind: "Function",
    form: formOf(node),
    parameters: [],
    body: [],
    isAsync: hasModifier(node, ts.SyntaxKind.AsyncKeyword),
    isGenerator: ts.isFunctionLike(node) && !!node.asteriskToken,
    isStrict: lifter.isStrict || declaresStrict(node),
    policy: lifter.module.markers.declarations.get(policyHolder(node)),
    origin: node,
  };
  lifter.module.functions.set(node, lifted);
  lifter.rules.noteFunction(lifted);

  const { receiverOwner, jumpTargets, isStrict } = lifter;
  Object.assign(lifter, { jumpTargets: [], isStrict: lifted.isStrict });
  if (lifted.form !== "arrow") lifter.receiverOwner = lifted;
  lifter.inScope(() => {
    if (ts.isFunctionExpression(node) && node.name) lifted.self = declareName(lifter, node.name.text, "function", node);
    else if (ts.isFunctionExpression(node) || ts.isArrowFunction(node)) lifted.name = "";
    lifter.inScope((scope) => {
      scope.hasArguments = lifted.form !== "arrow";
      liftParameters(lifter, node, lifted);
      adoptFromWrapper(lifter, node);
      lifted.body = liftBody(lifter, node, body);
    });
  }, lifted);
  Object.assign(lifter, { receiverOwner, jumpTargets, isStrict });
  return lifted;
}

function liftParameters(lifter: Lifter, node: FunctionSyntax, lifted: IR.FunctionNode): void {
  const parameters = realParameters(node);

  for (const parameter of parameters) {
    for (const variable of declarePattern(lifter, parameter, "parameter")) {
      // A parameter property names a field after the parameter.
      if (ts.isParameterPropertyDeclaration(parameter, node)) variable.isPinned = variable.isFixed = true;
    }
  }
  lifted.parameters = parameters.map((parameter) => liftBinding(lifter, parameter));
  const names = parameters.flatMap(({ name }) => (ts.isIdentifier(name) ? [name.text] : []));
  if (new Set(names).size < names.length) lifter.makeDynamic(node, (name) => names.includes(name));
}

function liftBody(lifter: Lifter, node: FunctionSyntax, body: TS.ConciseBody): IR.Statement[] {
  if (!ts.isBlock(body)) {
    const fieldName =
      ts.isPropertyDeclaration(node) && !ts.isComputedPropertyName(node.name) ? node.name.text : undefined;
    const value = ts.isPropertyDeclaration(node) ? liftNamed(lifter, body, fieldName) : liftExpression(lifter, body);
    return [{ kind: "Return", value }];
  }
  const { names: parameters, hasArguments } = lifter.scope;
  return lifter.inScope((scope) => {
    declareVars(lifter, body.statements);
    declareStatements(lifter, body.statements);
    // `var arguments` starts as the arguments object, through which sloppy code can assign to the parameters.
    const redeclared = hasArguments && !parameters.has("arguments") ? scope.names.get("arguments") : undefined;
    if (redeclared?.kind === "var") {
      lifter.makeDynamic(redeclared.declaration ?? node, (name) => name === "arguments");
      lifter.exposeParameters(node);
    }
    for (const [name, variable] of scope.names) {
      const parameter = parameters.get(name);
      if (!parameter) continue;
      // `var x` beside a parameter x is that parameter, unless a closure in a default keeps the two apart.
      scope.names.set(name, Object.assign(parameter, { isMutable: true }));
      if (variable.kind !== "var" || variable.assignment || hasClosureInParameters(node)) {
        lifter.makeDynamic(variable.declaration ?? node, (other) => other === name);
      }
    }
    adoptFromWrapper(lifter, node);
    return liftStatements(lifter, body.statements, true);
  });
}

function hasClosureInParameters(node: FunctionSyntax): boolean {
  let found = false;
  for (const parameter of realParameters(node)) {
    walkSyntax(parameter, (inner) => {
      found ||= ts.isFunctionLike(inner) || ts.isClassLike(inner);
      return !ts.isTypeNode(inner);
    });
  }
  return found;
}

export function liftReceiver(lifter: Lifter): IR.Identifier {
  const owner = lifter.receiverOwner;
  if (!owner) return reference(lifter.outerReceiver);
  owner.receiver ??= createVariable("this", "this", { isPinned: true });
  owner.receiver.isCaptured ||= owner !== lifter.scope.owner;
  const isEarly = !!owner.origin && ts.isConstructorDeclaration(owner.origin) && isOfDerivedClass(owner.origin);
  return reference(owner.receiver, undefined, isEarly);
}

/** In a derived class's constructor `this` throws until `super()` has run. */
function isOfDerivedClass(constructor: TS.ConstructorDeclaration): boolean {
  return constructor.parent.heritageClauses?.some(({ token }) => token === ts.SyntaxKind.ExtendsKeyword) ?? false;
}
