// Lists what one function does that may allocate: what it makes, what it calls, and what it runs unseen.
import type TS from "typescript";
import { ThrowingPaths } from "../../analysis/throwing-paths";
import { throwsToCaller } from "../../inline/callee";
import { nameOf } from "../../inline/invocation";
import type * as IR from "../../ir/nodes";
import { isTargetOf } from "../../ir/timing";
import { cached } from "../../memo";
import type { FinishedCode } from "../finished";
import { calledIn, isCallSyntax, nameOfCallee } from "../names";
import { declarationOf, whyUnknown } from "../unknown-callees";
import { isUnit, targetOfAccessor, targetOfCall, type Target, type Unit } from "./callees";
import { creationAt } from "./creations";
import { Escapes, FALLBACK, isFallback } from "./escapes";
import {
  accessorBehind,
  accessorInPattern,
  answersInstanceOf,
  convertsObject,
  convertsToCompare,
} from "./implied-calls";
import { takesObjects } from "./quiet-builtins";
import { spotsIn, type Spot } from "./spots";

export interface Fault {
  name: "allocates" | "unseenCall";
  /** Follows a function's name: "makes an array". */
  deed: string;
  why?: string;
  help?: string;
  /** Where the object escapes, or where the callee is declared. */
  cause?: TS.Node;
}

export type Hazard = { spot: Spot } & ({ fault: Fault } | { callee: Unit });

const COMPARES_AS_IS = ["===", "!==", ",", "instanceof"];
const BECOMES_A_LOOP = /^(forEach|reduce|reduceRight|some|every|find|findIndex)$/;

export class Hazards {
  private readonly paths = new Map<IR.FunctionNode, ThrowingPaths | undefined>();
  private readonly lists = new Map<IR.FunctionNode, Hazard[]>();

  constructor(private readonly code: FinishedCode) {}

  in(unit: Unit): Hazard[] {
    return cached(this.lists, unit.body, () => {
      const { body, home, file } = unit;
      const spots = spotsIn(body, home, this.pathsOf(unit) as ThrowingPaths);
      const escapes = new Escapes(this.code, body, spots, !!file?.optimised?.simplified.has(body));
      const hazards = spots.flatMap((spot): Hazard[] => {
        const creation = creationAt(spot.node, spot.parent);
        if (!creation)
          return this.runBy(spot, unit).map((run) => ("body" in run ? { spot, callee: run } : { spot, fault: run }));
        const { text, help, at } = escapes.explain(spot.node, creation);
        const cause = at && escapes.placeOf(at);
        return [{ spot, fault: { name: "allocates", deed: `makes ${creation.what}`, why: text, help, cause } }];
      });
      if (!body.isAsync && !body.isGenerator) return hazards;
      const spot = { node: body, parent: body, here: home, isThrowing: false, isCaught: false };
      const fault: Fault = body.isGenerator
        ? { name: "allocates", deed: "makes a generator", help: "Inline it into the loop that consumes it." }
        : { name: "allocates", deed: "makes a promise", why: "it is async" };
      return [{ spot, fault }];
    });
  }

  /** Undefined while they are being worked out, so that recursion is not taken for a throw. */
  private pathsOf(unit: Unit): ThrowingPaths | undefined {
    if (this.paths.has(unit.body)) return this.paths.get(unit.body);
    this.paths.set(unit.body, undefined);
    const paths = new ThrowingPaths(unit.body, ({ callee }) => {
      const target = targetOfCall(this.code, unit, callee);
      const isPlain = isUnit(target) && throwsToCaller(target.body);
      return isPlain && !!this.pathsOf(target)?.alwaysThrows;
    });
    this.paths.set(unit.body, paths);
    return paths;
  }

  /** The code that a node which makes nothing may run. */
  private runBy({ node, parent }: Spot, unit: Unit): (Unit | Fault)[] {
    const { code } = this;
    const unseen = (deed: string, cause?: TS.Node): Fault[] => [{ name: "unseenCall", deed, cause }];
    const converting = (operands: IR.Node[]): Fault[] =>
      convertsObject(code, operands) ? unseen("converts an object, which calls its 'valueOf' or 'toString'") : [];
    switch (node.kind) {
      case "Call": {
        const target = targetOfCall(code, unit, node.callee);
        if (target === "quiet") return takesObjects(node.callee) ? [] : converting(node.args);
        return [isUnit(target) ? target : this.unseenCall(node, target)];
      }
      case "Template":
        return node.tag ? unseen("calls a template's tag") : converting(node.values);
      case "Member": {
        const isCalled = parent.kind === "Call" && parent.callee === node;
        const accessor = !isCalled && accessorBehind(code, node);
        if (!accessor) return converting([node.key]);
        const isSet = isTargetOf(parent, node);
        const isRead = !isSet || parent.kind === "Update" || (parent.kind === "Assign" && parent.operator !== "=");
        return (["get", "set"] as const)
          .filter((form) => (form === "get" ? isRead : isSet))
          .map((form) => {
            const target = targetOfAccessor(code, unit, node, form);
            if (isUnit(target)) return target;
            const advice = code.isWritten(node.origin) ? whyUnknown(code.project, node.origin) : undefined;
            const deed = `runs the ${form}ter '${nameOf(node)}', whose body is not certain`;
            return { name: "unseenCall", deed, why: advice?.text, help: advice?.help, cause: accessor };
          });
      }
      case "ObjectPattern": {
        const accessor = accessorInPattern(code, node, parent);
        return accessor ? unseen("runs a getter in a pattern", accessor) : [];
      }
      case "Binary":
        if (node.operator === "instanceof" && answersInstanceOf(code, node.right))
          return unseen("runs a class's 'Symbol.hasInstance'");
        if (/^[=!]=$/.test(node.operator)) {
          const { left, right } = node;
          return convertsToCompare(code, left, right) || convertsToCompare(code, right, left)
            ? converting([left, right])
            : [];
        }
        if (node.operator === "in") return converting([node.left]);
        return COMPARES_AS_IS.includes(node.operator) ? [] : converting([node.left, node.right]);
      case "PatternProperty":
        return converting([node.key]);
      case "Update":
        return converting([node.target]);
      case "Unary":
        return "+-~".includes(node.operator) ? converting([node.operand]) : [];
      case "Assign":
        return /^(&&|\|\||\?\?)?=$/.test(node.operator) ? [] : converting([node.target, node.value]);
      case "Declare":
        return node.keyword.endsWith("using") ? unseen("disposes of a value, which calls its method") : [];
      case "Verbatim":
        return node.form === "label" ? [] : unseen("has syntax whose code cannot be seen");
      default:
        return [];
    }
  }

  private unseenCall(node: IR.Call, target: Exclude<Target, Unit | "quiet">): Fault {
    const { code } = this;
    if (isFallback(node)) return { name: "unseenCall", deed: `makes ${FALLBACK.text}`, help: FALLBACK.help };
    const call = code.isWritten(node.origin) && isCallSyntax(node.origin) ? node.origin : undefined;
    const name = call ? nameOfCallee(call) : nameOf(node);
    const advice = call && whyUnknown(code.project, call);
    if (call && !advice) {
      const help = BECOMES_A_LOOP.test(name)
        ? `Mark the call /* @inline */ and set trust: "types", which leaves only a loop.`
        : undefined;
      return {
        name: "unseenCall",
        deed: `calls '${name}', a built-in that is not known to be free of allocation`,
        help,
      };
    }
    // That a function is not marked is why it is kept, and not why its body is in doubt.
    const isBeside = advice?.name === "passedOver" || (target && !["unknownCallee", "noBody"].includes(target.name));
    return {
      name: "unseenCall",
      deed: `calls '${name}', whose body cannot be seen`,
      why: (isBeside ? target : (advice ?? target))?.text,
      help: isBeside ? undefined : advice?.help,
      cause: target?.cause ?? (call && declarationOf(code.project, calledIn(call))),
    };
  }
}
