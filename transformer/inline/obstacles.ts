// Why a body cannot stand at a given place. Go through this list when you add a kind of syntax.
import type * as IR from "../ir/nodes";
import type { CallMarker } from "../ir/policy";
import { isTargetOf } from "../ir/timing";
import { walk } from "../ir/traverse";
import { because, type Reason } from "../reasons";
import { hasFinalBody, summaryOfCallee, type Callee } from "./callee";
import type { CostModel } from "./cost";
import type { Wish } from "./decide";
import { MAX_DEPTH, MAX_OPTIONAL_SIZE, MAX_SIZE } from "./limits";
import type { Site } from "./site";
import { dynamicScopeReason, sloppyReason } from "./summary";

export const UNKNOWN_CALLEE = because(
  "unknownCallee",
  "the function that it calls is not known until the program runs",
  undefined,
  "Call a function declaration, a 'const' function, or a method marked /* @inline always */; or remove the marker.",
);

export function obstacleTo(
  callee: Callee,
  marker: CallMarker | undefined,
  site: Site,
  call: IR.Node,
): Reason | undefined {
  if (marker === "always" && callee.policy.inline === "never") {
    return because(
      "alwaysOnNever",
      "it is declared '@inline never'",
      callee.declaration,
      "Remove one of the two markers.",
    );
  }
  const { body } = callee;
  if (callee.obstacle || !body) return callee.obstacle ?? UNKNOWN_CALLEE;
  const summary = summaryOfCallee(callee);
  const leavesFile = body.origin?.getSourceFile() !== site.file;
  const inBody = summary.frameObstacle ?? summary.pasteObstacle ?? (leavesFile ? summary.fileObstacle : undefined);
  if (inBody) return inBody;
  if (body.isGenerator && (!site.mayGuess || site.room !== "statements"))
    return because("suspends", "it is a generator, and there is no room for a loop in this position", body.origin);
  if (site.dynamicScope) return dynamicScopeReason(site.dynamicScope, "the caller");
  // Assigning to a frozen object throws in strict code and does nothing in sloppy code.
  if (body.isStrict !== site.isStrict && (site.isStrict || needsStrictMode(body)))
    return because("needsOwnFrame", "only one of it and the caller is in strict mode", callee.declaration);

  if (summary.sloppyWrite && (!site.mayGuess || site.room !== "statements")) return sloppyReason(summary.sloppyWrite);

  if (body.receiver && !callee.receiver)
    return because("needsOwnFrame", "it uses 'this' but is not a class's method", callee.declaration);
  for (const { node } of summary.free) {
    const { variable } = node;
    if (variable.name === "this" && variable !== site.receiver)
      return because("needsOwnFrame", "it uses the 'this' of another function", node.origin);
    // Each run of `function make(k) { return class { m() { return k; } } }` makes a class with a k of its own.
    const isLocal = !variable.module && variable.kind !== "global" && variable.kind !== "import";
    if (isLocal && callee.receiver === "checked" && !callee.name.startsWith("#")) {
      return because(
        "unreachableName",
        `it uses '${variable.name}', a variable of the function that declares its class`,
        node.origin,
      );
    }
  }
  return recursionIn(callee, site, call);
}

/** A failed write or `delete` throws only in strict code, and a function inside the body would change its mode. */
function needsStrictMode(body: IR.FunctionNode): boolean {
  let needs = false;
  walk(body, (node, parent) => {
    const isOuter = node.kind === "Identifier" && ["global", "function", "import"].includes(node.variable.kind);
    needs ||=
      ((node.kind === "Member" || isOuter) && !!parent && isTargetOf(parent, node)) ||
      (node.kind === "Unary" && node.operator === "delete") ||
      node.kind === "Verbatim" ||
      (node.kind === "Function" && node !== body);
  });
  return needs;
}

/** Whether a function is called straight from its own copy, and the plan asks for one more level. */
export function isPlannedLevel(callee: Callee, { lineage: { frames }, recursion = 1 }: Site): boolean {
  const isOwnCopy = (frame: Callee | undefined): boolean => frame?.body?.origin === callee.body?.origin;
  const isPlain = hasFinalBody(callee) && !callee.isCallback && !callee.body?.isGenerator;
  return isPlain && isOwnCopy(frames.at(-1)) && frames.filter(isOwnCopy).length < recursion;
}

function recursionIn(callee: Callee, site: Site, call: IR.Node): Reason | undefined {
  const identity = callee.body?.origin;
  const start = site.lineage.frames.findIndex(
    (frame) => frame.body?.origin === identity && (!callee.isCallback || frame.body === callee.body),
  );
  if (start >= 0 && !isPlannedLevel(callee, site)) {
    const through = site.lineage.frames.slice(start + 1).map(({ name }) => `'${name}'`);
    const text = through.length > 0 ? `it calls itself through ${through.join(", ")}` : "it calls itself";
    return because("recursive", text, call.origin, "Mark the recursive call /* @inline never */ to expand one level.");
  }
  if (site.lineage.frames.length < MAX_DEPTH) return undefined;
  return because(
    "tooDeep",
    `expansions nest more than ${MAX_DEPTH} deep: ${nameChain([...site.lineage.frames, callee])}`,
    callee.declaration,
    BREAK_THE_CHAIN,
  );
}

/** `spent` is how many nodes the call in the source has already grown by. */
export function obstacleOfSize(
  callee: Callee,
  wish: Wish,
  site: Site,
  spent: number,
  costs: CostModel,
): Reason | undefined {
  const limit = wish.strength === "required" || callee.isCallback ? MAX_SIZE : MAX_OPTIONAL_SIZE;
  if (spent + costs.expandedSize(callee) <= limit) return undefined;
  const chain = [...site.lineage.frames, callee];
  for (let last = callee; last.body && hasFinalBody(last);) {
    const next = costs.requiredCallees(last.body).sort((a, b) => costs.expandedSize(b) - costs.expandedSize(a))[0];
    if (!next || chain.some(({ body }) => body === next.body)) break;
    chain.push((last = next));
  }
  return because(
    "tooLarge",
    `the expansion would pass the limit of ${limit} nodes: ${nameChain(chain)}`,
    callee.declaration,
    BREAK_THE_CHAIN,
  );
}

const BREAK_THE_CHAIN = "Mark a call in the chain /* @inline never */.";

function nameChain(chain: Callee[]): string {
  const names = chain.map(({ name }) => name);
  return (names.length > 8 ? [...names.slice(0, 5), "...", ...names.slice(-2)] : names).join(" -> ");
}
