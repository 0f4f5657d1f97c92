// Which entries of a plan made a difference to a build.
import type TS from "typescript";
import type * as IR from "../../ir/nodes";
import { sizeOf, walk } from "../../ir/traverse";
import type { Decision } from "../../optimise/decisions";
import { ts } from "../../typescript";
import type { Loaded } from "../model/loader";
import { findFrozenEntry } from "../promises/frozen";
import type { Project } from "../project";
import { keysOfCall } from "./calls";
import { entryAround, namedFunctionAround } from "./names";
import { isPlanned } from "./planned";
import { bodiesOf } from "./survey";

export interface UsedOfPlan extends Record<"changed" | "pasted" | "callees" | "classes" | "packages", string[]> {
  /** How many nodes each function has gained. */
  growth: [entry: string, nodes: number][];
}

interface Outcome {
  decisions: Decision[];
  copied?: Set<TS.Node>;
  optimised?: { root: IR.Node };
}

export function joinUsed(parts: UsedOfPlan[]): UsedOfPlan {
  const all = (key: Exclude<keyof UsedOfPlan, "growth">): string[] => [...new Set(parts.flatMap((part) => part[key]))];
  return {
    changed: all("changed"),
    pasted: all("pasted"),
    callees: all("callees"),
    classes: all("classes"),
    packages: all("packages"),
    growth: parts.flatMap(({ growth }) => growth),
  };
}

export function usedIn(project: Project, file: TS.SourceFile, { decisions, copied, optimised }: Outcome): UsedOfPlan {
  const declarations = [...(copied ?? [])];
  const grown = optimised ? growthIn(optimised.root) : [];
  // Not every change is an inlined call: a loop may be unrolled, or a field read once.
  const changes = [
    ...decisions.flatMap(({ node, isInlined }) => (isInlined ? node : [])),
    ...grown.map(([node]) => node),
  ];
  const changed = new Set<string>();
  for (const node of changes)
    for (let inner: TS.Node | undefined = node; inner; inner = ts.findAncestor(inner.parent, ts.isFunctionLike))
      changed.add(entryAround(inner, project));
  const isWritten = (node: TS.Node): boolean => project.isOwn(node.getSourceFile()) || !!project.installed.fileOf(node);
  const callees = declarations
    .filter(isWritten)
    .flatMap(bodiesOf)
    .filter((body) => body.getSourceFile() !== file || isChosenByList(body, project));
  return joinUsed([
    {
      changed: [...changed],
      pasted: decisions.flatMap(({ node, isInlined }) => (isInlined ? keysOfCall(node, project) : [])),
      callees: callees.map((body) => entryAround(body, project)),
      classes: classesOf(declarations, project),
      packages: packagesBehind([...declarations, ...(optimised ? [file] : [])], project),
      growth: grown.map(([node, nodes]) => [entryAround(node, project), nodes]),
    },
  ]);
}

/** The plan's list is what tells which methods to paste, and which a test should expect, in their own file too. */
function isChosenByList(body: TS.Node, project: Project): boolean {
  const { jit, onlyListed, testsMethods } = project.settings.planned ?? {};
  if (!(jit || onlyListed || testsMethods) || !isPlanned(project, "callees", body)) return false;
  const namesakes = project.members.bodiesNamed(entryAround(body, project).replace(/.*[.#]/, ""));
  return namesakes.some((other) => onlyListed || other !== body);
}

function growthIn(root: IR.Node): [TS.Node, number][] {
  const growth: [TS.Node, number][] = [];
  walk(root, (node) => {
    const { twin, origin } = node;
    if (node.kind === "Function" && twin && origin && namedFunctionAround(origin) === origin)
      growth.push([origin, sizeOf(node) - sizeOf(twin)]);
  });
  return growth.filter(([, nodes]) => nodes !== 0);
}

/** The plan's frozen classes of which something was copied. */
function classesOf(declarations: TS.Node[], project: Project): string[] {
  const { frozen } = project.resolver.classes;
  const owners = new Set<TS.Node | undefined>(declarations.flatMap((each) => [each, each.parent]));
  return (owners.size > 0 ? (project.settings.planned?.frozen ?? []) : []).filter((entry) => {
    const owner = findFrozenEntry(entry, project);
    if (typeof owner === "string" || !frozen.isPlanned(owner)) return false;
    const members = [...(project.installed.frozenClassOf(entry)?.members.values() ?? [])].flatMap((each) =>
      Object.values(each),
    );
    const parts = [owner, ...frozen.membersOf(owner), ...members.map(({ origin }) => origin)];
    return parts.some((part) => part && owners.has(part));
  });
}

/** The packages that hold the syntax, and those that load them: a package is read only through listed ones. */
function packagesBehind(nodes: TS.Node[], { installed }: Project): string[] {
  const files = new Set<Loaded>(nodes.flatMap((node) => installed.fileOf(node) ?? []));
  for (const file of files)
    for (const other of installed.analysis?.files ?? []) if (other.loads.has(file)) files.add(other);
  return [...files].map(({ packageName }) => packageName);
}
