// Why a body cannot stand at a place although the result would be correct JavaScript: the next tool would misread it.
import type TS from "typescript";
import { isBuiltin } from "../analysis/builtins";
import type * as IR from "../ir/nodes";
import { walk } from "../ir/traverse";
import { callsHook } from "../later-tools/calls";
import { boundaryBetween } from "../later-tools/directives";
import { objectionOfReactCompiler, unnamedHookIn, usesReact } from "../later-tools/react-compiler";
import { COMPONENT, HOOK_NAME, WORKLET } from "../later-tools/table";
import { because, type Reason } from "../reasons";
import { ts } from "../typescript";
import { summaryOfCallee, type Callee } from "./callee";
import { isAskedFor } from "./invocation";
import type { Site } from "./site";
import type { World } from "./world";

/** Why nothing but a marker changes the code at the site. */
export function leftAsWritten({ keptBy }: Site): Reason | undefined {
  return (
    keptBy &&
    because(
      "readByShape",
      `the call is in ${keptBy.noun}, which ${keptBy.readers} read by its shape`,
      undefined,
      "Move the hot code to a function of its own, or mark the call /* @inline always */.",
    )
  );
}

/** Why only a marker has the callee pasted. */
export function leftAsCall(callee: Callee, call: IR.Node): Reason | undefined {
  const { body, variable, declaration } = callee;
  if (isHook(callee, call))
    return because("readByShape", "it is a hook, which React's tools know by its name", declaration);
  if (body?.rule === WORKLET && variable && !variable.module)
    return because("readByShape", "it is a worklet that is made anew each time that its function runs", declaration);
  return body && summaryOfCallee(callee).shapeObstacle;
}

function isHook({ name, receiver }: Callee, call: IR.Node): boolean {
  return callsHook(call) || (!receiver && HOOK_NAME.test(name));
}

/** What holds against a marked call too. */
export function obstacleOfLaterTools(callee: Callee, call: IR.Node, site: Site, world: World): Reason | undefined {
  const body = callee.body as IR.FunctionNode;
  const home = body.origin?.getSourceFile();
  const obstacle = (home && boundaryBetween(site.file, home)) ?? staleCaptureIn(callee, world);
  if (obstacle || !site.isMemoised || callee.isCallback) return obstacle;

  const wayOut = `Mark the call /* @inline never */, or begin the component with "use no memo".`;
  const unnamed = isHook(callee, call) && unnamedHookIn(body);
  const isCertain = !isAskedFor(call, callee) || (unnamed && [site.file, home ?? site.file].some(usesReact));
  const presence = isCertain ? "installed" : world.reactCompiler();
  if (presence === "absent") return undefined;
  // Without the compiler in sight this is a warning, since the component may never meet it.
  const name = presence === "installed" ? "laterTool" : "foreignSyntax";
  if (unnamed) {
    const text = "it is a hook, and React Compiler would run this call in it on the first render only";
    return because(name, text, unnamed.origin, wayOut);
  }
  const objection = objectionOfReactCompiler(body, call.origin);
  return (
    objection &&
    because(name, `the call is in ${COMPONENT.noun}, and the function ${objection.text}`, objection.node.origin, wayOut)
  );
}

/** On any thread, the worklet `(n) => n * gain` goes on using the `gain` that there was when it was made. */
function staleCaptureIn(callee: Callee, world: World): Reason | undefined {
  if (callee.body?.rule !== WORKLET) return undefined;
  const stale = summaryOfCallee(callee).free.find(
    ({ node }) => node.variable.kind !== "global" && !isConstant(node, world),
  );
  return (
    stale &&
    because(
      "laterTool",
      `it is a worklet, and keeps the first value of '${stale.node.variable.name}'`,
      stale.node.origin,
    )
  );
}

function isConstant(node: IR.Identifier, world: World): boolean {
  return node.variable.kind === "import" ? world.isStable(node) : !node.variable.isMutable && !node.isEarly;
}

/**
 * A worklet reads each name in it when it is made, and sends the value to another thread. Pasting `() => scale * x`
 * into one would hold on to the first value of `let scale`, or read a `const scale` before it has any.
 */
export function obstacleInWorklet(
  copied: IR.Node,
  callee: Callee,
  isMarked: boolean,
  worklet: TS.Node,
  world: World,
): Reason | undefined {
  // Another worklet has sent its values already, and a marker's author asks for them to be sent.
  const maySend = isMarked || callee.body?.rule === WORKLET;
  const isInside = (node: TS.Node | undefined): boolean => !!ts.findAncestor(node, (outer) => outer === worklet);
  const isReady = ({ variable: { declaration, kind, initializer } }: IR.Identifier): boolean =>
    declaration?.getSourceFile() !== worklet.getSourceFile() ||
    declaration.end <= worklet.pos ||
    kind === "import" ||
    (kind === "function" && (initializer as IR.FunctionNode | undefined)?.rule !== WORKLET);
  const mayCapture = (node: IR.Identifier): boolean => {
    const { variable } = node;
    if (variable.isIntroduced || isInside(node.origin) || isBuiltin(variable)) return true;
    if (variable.kind === "global") return maySend;
    return isConstant(node, world) && isReady(node) && (maySend || !!world.constantOf(node));
  };
  let obstacle: Reason | undefined;
  walk(copied, (node) => {
    if (obstacle || node.kind !== "Identifier" || mayCapture(node)) return !obstacle;
    const text = `the call is in a worklet, which would take the value of '${node.variable.name}' when it is made`;
    obstacle = because(
      "laterTool",
      text,
      node.origin,
      "Pass that as an argument, or mark the call /* @inline never */.",
    );
  });
  return obstacle;
}
