// Whether an operation may run code that is not in sight. A call may be harmless, if all that it leads to is known.
import type * as IR from "../ir/nodes";
import { isTargetOf } from "../ir/timing";
import { find, isCheck } from "../ir/traverse";
import { cached } from "../memo";
import { builtinName } from "./builtins";
import { ANYTHING, ownEffectsOf } from "./effects";
import { Facts } from "./facts";
import type { Surroundings } from "./surroundings";
import { OBJECTS } from "./types";

/** The function that a call or the read of a getter is certain, or promised, to run. */
export type BodyOf = (node: IR.Call | IR.Member) => IR.FunctionNode | undefined;

const MOST_FOLLOWED = 200;

export class UnseenCode {
  /** For each function, the others that it calls. Undefined if it may run one that is not known. */
  private readonly callees = new Map<IR.FunctionNode, IR.FunctionNode[] | undefined>();

  constructor(
    private readonly surroundings: Surroundings,
    private readonly bodyOf: BodyOf,
  ) {}

  /** Whether the node's own operation may run unknown code, or one of the functions for which `isAvoided` holds. */
  mayRunIn(node: IR.Node, facts: Facts, isAvoided: (body: IR.FunctionNode) => boolean): boolean {
    const first = this.runBy(node, facts);
    const reached = new Set(first);
    for (const body of reached) {
      const next = isAvoided(body) || reached.size > MOST_FOLLOWED ? undefined : this.calleesOf(body);
      if (!next) return true;
      for (const callee of next) reached.add(callee);
    }
    return !first;
  }

  private calleesOf(body: IR.FunctionNode): IR.FunctionNode[] | undefined {
    return cached(this.callees, body, () => {
      if (body.isAsync || body.isGenerator || body.dynamicScope) return undefined;
      const facts = new Facts(body, this.surroundings);
      const callees: IR.FunctionNode[] = [];
      const isUnknown = (node: IR.Node): boolean => {
        const run = this.runBy(node, facts);
        callees.push(...(run ?? []));
        return !run;
      };
      return facts.survey.hasDisposal || find(body, isUnknown) ? undefined : callees;
    });
  }

  private runBy(node: IR.Node, facts: Facts): IR.FunctionNode[] | undefined {
    if (["Jump", "Return", "Throw"].includes(node.kind) || ownEffectsOf(node, facts).level < ANYTHING) return [];
    if (node.kind === "New") {
      const known = this.surroundings.classOf(node.callee);
      if (!known || known.base || known.obstacle) return undefined;
      return [known.construct, ...known.fields.map(({ initializer }) => initializer)].filter((part) => !!part);
    }
    // A check is of a method that was inlined.
    if (node.kind !== "Call" && node.kind !== "Member") return isCheck(node) ? [] : undefined;
    const parent = facts.parentOf(node);
    // The call decides for the look-up of its method.
    if (node.kind === "Member" && parent.kind === "Call" && parent.callee === node) return [];
    // It would turn an object into text only to report a failure.
    const isAssertion = node.kind === "Call" && builtinName(node.callee) === "console.assert";
    if (isAssertion && node.args.every((argument) => !(facts.promisedTypes.of(argument) & OBJECTS))) return [];
    const body = isTargetOf(parent, node) ? undefined : this.bodyOf(node);
    return body && [body];
  }
}
