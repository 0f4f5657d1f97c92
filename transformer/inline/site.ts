// What the expander knows of the place that it is looking at.
import type TS from "typescript";
import type * as IR from "../ir/nodes";
import { forbidsLifting, timingOf } from "../ir/timing";
import { isStatementList } from "../ir/traverse";
import type { Module, Variable } from "../ir/variables";
import { mayBeMemoised } from "../later-tools/components";
import { COMPONENT, WORKLET } from "../later-tools/table";
import { ts } from "../typescript";
import type { Settings } from "../options";
import type { Callee } from "./callee";

/** The expansions that a piece of code came out of. */
export interface Lineage {
  /** Outermost first. */
  frames: Callee[];
  /** Names the calls of those expansions. */
  trail: string;
  /** The innermost of them. */
  innermost?: IR.Wager;
  /** The innermost of them that could be taken back. */
  optional?: IR.Wager;
  /** How many more nodes the cost model may paste under the call that it chose first. */
  budget?: { left: number };
}

/** For a call in a function that was copied with its own lineage already noted. */
export function joinLineages(own: Lineage, around: Lineage): Lineage {
  const frames = [...own.frames, ...around.frames.filter((frame) => !own.frames.includes(frame))];
  return { ...own, frames, trail: around.trail + own.trail };
}

export function topLevelSite({ file, isStrict, dynamicScope }: Module, root: IR.Node): Site {
  return {
    file,
    isStrict,
    dynamicScope,
    caller: { node: root },
    room: "statements",
    loopDepth: 0,
    isCold: false,
    runsOnce: true,
    lineage: { frames: [], trail: "" },
    depth: 0,
    mayGuess: true,
    classes: [],
    namespaces: [],
    isInPublishedCopy: false,
  };
}

/** Whether a private name means at the site what it meant where it was written. */
export function canName({ name, owner }: IR.PrivateName, { classes }: Pick<Site, "classes">): boolean {
  const declares = (outer: TS.Node): boolean =>
    (outer as TS.ClassLikeDeclaration).members.some(
      (member) => member.name && ts.isPrivateIdentifier(member.name) && member.name.text === name,
    );
  return classes.findLast(declares) === owner;
}

export interface Site {
  file: TS.SourceFile;
  /** What fits here: any statements, only a comma expression, or only an expression that needs no variables. */
  room: "statements" | "sequence" | "expression";
  loopDepth: number;
  isCold: boolean;
  /** But for its loops, this code runs once. */
  runsOnce: boolean;
  /** The plan asks for this code to be optimised. */
  isPlanned?: boolean;
  /** There, how many levels of a recursion the plan asks for. */
  recursion?: number;
  /** It is code of a package that nothing asks for. */
  isPassedOver?: boolean;
  /** Nearly all of such a file is reached from some loop, so only a loop around the call makes it hot. */
  isInHugeFile?: boolean;
  isStrict: boolean;
  dynamicScope?: TS.Node;
  receiver?: Variable;
  /** The function whose size grows; at the top level, the module. */
  caller: { node: IR.Node; size?: number; isWrapper?: boolean; hasLoop?: boolean; registers?: number };
  lineage: Lineage;
  /** How many expansions around it are still being made, and could yet be refused. */
  depth: number;
  /** An expansion here may count on an object vanishing, for there is room for its fields and a way to take it back. */
  mayGuess: boolean;
  /** The innermost function of the file's own source around it, as lifted. */
  unit?: IR.Node;
  classes: TS.Node[];
  /** The blocks of namespaces around it, and the wrappers of a package. */
  namespaces: TS.Node[];
  /** The rule under which only markers change this code. */
  keptBy?: IR.Rule;
  /** React Compiler may read this code. */
  isMemoised?: boolean;
  /** The innermost worklet around it. */
  worklet?: TS.Node;
  /** Inside the library's own copy of a published function, which serves clients of every `optimize`. */
  isInPublishedCopy: boolean;
}

/** With a plan and no `auto`, only the plan's code is optimised. */
export function autoAt({ isPlanned }: Site, { auto, planned }: Settings): Settings["auto"] {
  return planned?.isAlone && !isPlanned ? false : auto;
}

/** Whether loops and objects may be rewritten here with no marker. */
export function mayRewrite({ keptBy, isMemoised, isPassedOver }: Site): boolean {
  return !keptBy && !isMemoised && !isPassedOver;
}

/** Whether that is wanted too. */
export function rewritesUnmarked(site: Site, settings: Settings): boolean {
  return !!autoAt(site, settings) && mayRewrite(site);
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
    case "Slot":
      if (parent.rule) site = { ...site, keptBy: parent.rule };
      break;
    case "Try":
    case "Switch":
    case "Pure":
      return site;
  }
  if (site.room !== "statements" || isStatementList(parent, key)) return site;
  const isApart = timingOf(parent, key) === "apart" || forbidsLifting(parent, key);
  return isApart && child.kind !== "Function" ? { ...site, room: "sequence" } : site;
}

/** The site just inside a function. A function passed as an argument is probably called many times. */
export function siteInside(node: IR.FunctionNode, parent: IR.Node, site: Site): Site {
  const { rule, origin } = node;
  return {
    ...site,
    // A worklet is where a component's hot code is.
    keptBy: rule?.staysAsWritten ? rule : rule === WORKLET ? undefined : site.keptBy,
    isMemoised: site.isMemoised || (rule === COMPONENT && mayBeMemoised(origin as TS.Node)),
    worklet: rule === WORKLET ? origin : site.worklet,
    room: "statements",
    unit: node.twin ?? site.unit,
    loopDepth: parent.kind === "Call" && (!site.isInHugeFile || !node.twin) ? 1 : 0,
    runsOnce: false,
    isStrict: node.isStrict,
    dynamicScope: node.dynamicScope,
    receiver: node.form === "arrow" ? site.receiver : node.receiver,
    caller: { node },
  };
}
