// Which entries of a plan made a difference to a build.
import type TS from "typescript";
import type * as IR from "../../ir/nodes";
import { sizeOf, walk } from "../../ir/traverse";
import type { Decision } from "../../optimise/decisions";
import { ts } from "../../typescript";
import { findFrozenEntry } from "../promises/frozen";
import type { Project } from "../project";
import { entryAround, namedFunctionAround } from "./names";
import { bodiesOf } from "./survey";

export interface UsedOfPlan extends Record<"changed" | "callees" | "classes" | "packages", Set<string>> {
  /** How many nodes each function has gained. */
  growth: Map<string, number>;
}

type Outcomes = [TS.SourceFile, { decisions: Decision[]; copied?: Set<TS.Node>; optimised?: { root: IR.Node } }][];

export function usedOfPlan(project: Project, outcomes: Outcomes): UsedOfPlan {
  const { installed, resolver } = project;
  const used: UsedOfPlan = {
    changed: new Set(),
    callees: new Set(),
    classes: new Set(),
    packages: new Set(),
    growth: new Map(),
  };
  const owners = new Set<TS.Node | undefined>();
  for (const [file, { decisions, copied = [], optimised }] of outcomes) {
    if (optimised) noteGrowth(optimised.root, project, used.growth);
    for (const { node } of decisions.filter(({ isInlined }) => isInlined))
      for (let inner: TS.Node | undefined = node; inner; inner = ts.findAncestor(inner.parent, ts.isFunctionLike))
        used.changed.add(entryAround(inner, project));
    for (const declaration of copied) {
      const home = declaration.getSourceFile();
      for (const body of home !== file && project.isOwn(home) ? bodiesOf(declaration) : [])
        used.callees.add(entryAround(body, project));
      used.packages.add(installed.fileOf(declaration)?.packageName ?? "");
      owners.add(declaration).add(declaration.parent);
    }
  }
  for (const entry of project.settings.planned?.frozen ?? []) {
    const owner = findFrozenEntry(entry, project);
    if (typeof owner === "string" || !resolver.classes.frozen.isPlanned(owner)) continue;
    const members = [...(installed.frozenClassOf(entry)?.members.values() ?? [])].flatMap((each) =>
      Object.values(each),
    );
    const parts = [owner, ...resolver.classes.frozen.membersOf(owner), ...members.map(({ origin }) => origin)];
    if (parts.some((part) => part && owners.has(part))) used.classes.add(entry);
  }
  return used;
}

function noteGrowth(root: IR.Node, project: Project, growth: Map<string, number>): void {
  walk(root, (node) => {
    const { twin, origin } = node;
    if (node.kind === "Function" && twin && origin && namedFunctionAround(origin) === origin)
      growth.set(entryAround(origin, project), sizeOf(node) - sizeOf(twin));
  });
}
