// Why a body cannot stand at a place although the result would be correct JavaScript: the next tool would misread it.
import type TS from "typescript";
import { isBuiltin } from "../analysis/builtins";
import type * as IR from "../ir/nodes";
import { walk } from "../ir/traverse";
import { callsHook } from "../later-tools/calls";
import { boundaryBetween } from "../later-tools/directives";
import { objectionOfReactCompiler, unnamedHookIn } from "../later-tools/react-compiler";
import { COMPONENT, HOOK_NAME, WORKLET } from "../later-tools/table";
import { because, type Reason } from "../reasons";
import { ts } from "../typescript";
import { summaryOfCallee, type Callee } from "./callee";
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
  if (!isHook(callee, call)) return callee.body && summaryOfCallee(callee).shapeObstacle;
  return because("readByShape", "it is a hook, which React's tools know by its name", callee.declaration);
}

function isHook({ name, receiver }: Callee, call: IR.Node): boolean {
  return callsHook(call) || (!receiver && HOOK_NAME.test(name));
}

/** What holds against a marked call too. */
export function obstacleOfLaterTools(callee: Callee, call: IR.Node, site: Site, world: World): Reason | undefined {
  const body = callee.body as IR.FunctionNode;
  const home = body.origin?.getSourceFile();
  const boundary = home && boundaryBetween(site.file, home);
  if (boundary || !site.isMemoised || callee.isCallback) return boundary;

  const wayOut = `Mark the call /* @inline never */, or begin the component with "use no memo".`;
  const unnamed = isHook(callee, call) && unnamedHookIn(body);
  if (unnamed) {
    const text = "it is a hook, and React Compiler would run this call in it on the first render only";
    return because("laterTool", text, unnamed.origin, wayOut);
  }
  const isMarked = !!(call as IR.Call).marker || callee.policy.inline === "always";
  const presence = isMarked ? world.reactCompiler() : "installed";
  const objection = presence !== "absent" && objectionOfReactCompiler(body, call.origin);
  if (!objection) return undefined;
  const text = `the call is in ${COMPONENT.noun}, and the function ${objection.text}`;
  // Without the compiler in sight this is a warning, since the component may never meet it.
  return because(presence === "installed" ? "laterTool" : "foreignSyntax", text, objection.node.origin, wayOut);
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
    const isConstant = variable.kind === "import" ? world.isStable(node) : !variable.isMutable && !node.isEarly;
    return isConstant && isReady(node) && (maySend || !!world.constantOf(node));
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
