// What the expander knows of the place that it is looking at.
import type TS from "typescript";
import type { Callee } from "./callee";
import type * as IR from "../ir/nodes";
import { isSealed, timingOf } from "../ir/timing";
import { isStatementList } from "../ir/traverse";
import type { Variable } from "../ir/variables";

export interface Site {
  file: TS.SourceFile;
  /** What fits here: any statements, only a comma expression, or only an expression that needs no variables. */
  room: "statements" | "sequence" | "expression";
  loopDepth: number;
  isCold: boolean;
  isStrict: boolean;
  dynamicScope?: TS.Node;
  receiver?: Variable;
  /** The function whose size grows; at the top level, the module. */
  caller: { node: IR.Node; size?: number };
  /** The bodies being expanded, outermost first. */
  frames: Callee[];
  classes: TS.Node[];
  namespaces: TS.ModuleDeclaration[];
  /** Inside the library's own copy of a published function, which serves clients of every `optimize`. */
  isInPublishedCopy: boolean;
}

/** The site of `parent`'s child. */
export function siteOf(parent: IR.Node, key: string, child: IR.Node, site: Site): Site {
  switch (parent.kind) {
    case "Function":
      return key === "parameters" || parent.form === "field" ? { ...site, room: "expression" } : site;
    case "Namespace":
      return key === "body" ? { ...site, namespaces: [...site.namespaces, parent.origin] } : site;
    case "Loop":
      return key === "init" ? site : { ...site, loopDepth: site.loopDepth + 1 };
    case "ForEach":
      if (key === "body") return { ...site, loopDepth: site.loopDepth + 1 };
      break;
    case "Throw":
      return { ...site, isCold: true };
    case "Catch":
      site = { ...site, isCold: true };
      break;
    case "If":
      return key !== "test" && parent[key as "then"].at(-1)?.kind === "Throw" ? { ...site, isCold: true } : site;
    case "Verbatim":
      if (parent.form === "class") site = { ...site, isStrict: true, classes: [...site.classes, parent.origin] };
      break;
    case "Try":
    case "Switch":
    case "Pure":
      return site;
  }
  if (site.room !== "statements" || isStatementList(parent, key)) return site;
  const isApart = timingOf(parent, key) === "apart" || isSealed(parent, key);
  return isApart && child.kind !== "Function" ? { ...site, room: "sequence" } : site;
}

/** The site just inside a function. A function passed as an argument is probably called many times. */
export function siteInside(node: IR.FunctionNode, parent: IR.Node, site: Site): Site {
  return {
    ...site,
    room: "statements",
    loopDepth: parent.kind === "Call" ? 1 : 0,
    isStrict: node.isStrict,
    dynamicScope: node.dynamicScope,
    receiver: node.form === "arrow" ? site.receiver : node.receiver,
    caller: { node },
  };
}
