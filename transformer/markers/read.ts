// Comments to policies, with an error for each marker that could not take effect.
import type TS from "typescript";
import type { Place, ReasonName } from "../reasons";
import { hasModifier, ts } from "../typescript";
import { markMembersOfInlinableClasses } from "./classes";
import { commentsAt } from "./comments";
import { loopAfter } from "./loops";
import { conflictIn, type Markers, type Policy } from "../ir/policy";
import { candidateOffsets, parseMarkers, type Marker } from "./syntax";
import {
  accepts,
  canBeSpecialised,
  unsupportedCall,
  unsupportedDeclaration,
  whyPurityIsUnused,
  type Unsupported,
} from "./places";
import { classOf, functionOf, targetOf, type Target } from "./targets";

export function readMarkers(file: TS.SourceFile, ensureParents?: () => void): Markers {
  const markers: Markers = {
    calls: new Map(),
    declarations: new Map(),
    frozenClasses: new Set(),
    unrolled: new Set(),
    allocationFree: new Set(),
    problems: [],
    remarks: [],
  };
  const offsets = candidateOffsets(file.text);
  if (offsets.length === 0) return markers;
  ensureParents?.();

  for (const comment of commentsAt(file, offsets)) {
    const text = file.text.slice(comment.start, comment.end);
    const found = parseMarkers(text);
    const target = found.length > 0 ? targetOf(comment, file) : undefined;
    for (const marker of found) {
      if (marker.isBare && (isAType(target) || /@(typedef|callback)\b/.test(text))) continue;
      const place: Place = { file, start: comment.start + marker.start, length: marker.length };
      const written = text.slice(marker.start, marker.start + marker.length);
      const ignore = (why: string): void =>
        void markers.remarks.push({ name: "ignoredMarker", message: `'${written}' is ignored here: ${why}.`, place });
      // Programs had comments with these four tags before they were markers, so they never fail a build.
      if (marker.request === "frozen") {
        if (!freeze(target, markers)) ignore("it applies only to a class with a body");
      } else if (marker.request === "unroll") {
        const loop = loopAfter(comment, file);
        if (loop) markers.unrolled.add(loop);
        else ignore("it applies only to a loop");
      } else if (marker.request === "noAllocation") {
        if (!forbidAllocation(target, markers))
          ignore("it applies only to a function, a method or an accessor with a body");
      } else if (
        marker.policy?.specialize &&
        !(target?.kind === "declaration" && target.nodes.some(canBeSpecialised))
      ) {
        ignore("it applies only to a function declaration or a 'const' function");
      } else {
        const complaint = apply(marker, written, target, markers);
        if (complaint) markers.problems.push({ name: complaint[0], message: complaint[1], place });
        // It was accepted here from the first release, so it cannot be an error.
        const unused = !complaint && marker.policy?.effects && whyPurityIsUnused(target?.nodes ?? []);
        if (unused) ignore(unused);
      }
    }
  }
  markMembersOfInlinableClasses(markers);
  return markers;
}

function freeze(target: Target | undefined, markers: Markers): boolean {
  const isAmbient = (node: TS.Node): boolean => hasModifier(node, ts.SyntaxKind.DeclareKeyword);
  const classes = (target?.nodes ?? [])
    .flatMap((node) => classOf(node) ?? [])
    .filter((node) => !ts.findAncestor(node, isAmbient));
  for (const node of classes) markers.frozenClasses.add(node);
  return classes.length > 0;
}

function forbidAllocation(target: Target | undefined, markers: Markers): boolean {
  // A constructor is only ever run to make an object.
  const functions = (target?.kind === "declaration" ? target.nodes : [])
    .flatMap((node) => functionOf(node) ?? [])
    .filter((node) => "body" in node && node.body && !ts.isConstructorDeclaration(node));
  for (const node of functions) markers.allocationFree.add(node);
  return functions.length > 0;
}

function isAType(target: Target | undefined): boolean {
  return (
    target?.kind === "type" ||
    !!target?.nodes.every((node) => ts.isClassDeclaration(node) || ts.isEnumDeclaration(node))
  );
}

type Complaint = [name: ReasonName, message: string];

function apply(marker: Marker, written: string, target: Target | undefined, markers: Markers): Complaint | undefined {
  const { policy } = marker;
  if (!policy) return ["badMarker", marker.complaint ?? `Unknown marker '${written}'.`];
  const dangling: Complaint = [
    "danglingMarker",
    `'${written}' is attached to nothing. Put it directly before ${homeOf(policy)}.`,
  ];
  const refusal = (found: Unsupported | undefined): Complaint =>
    found ? ["danglingMarker", `'${written}' is not supported on ${found.place}. ${found.wayOut}.`] : dangling;
  if (!target || target.kind === "type") return dangling;

  if (target.kind === "call") {
    if (!policy.inline) return dangling;
    const unsupported = unsupportedCall(target.nodes[0]);
    if (unsupported) return refusal(unsupported);
    const earlier = markers.calls.get(target.nodes[0]) ?? policy.inline;
    if (earlier !== policy.inline) return ["conflictingMarkers", `This call is already marked '@inline ${earlier}'.`];
    markers.calls.set(target.nodes[0], policy.inline);
    return undefined;
  }

  const nodes = target.nodes.filter((node) => accepts(node, policy));
  if (nodes.length === 0)
    return policy.implementationOnly ? dangling : refusal(unsupportedDeclaration(target.nodes[0]));
  for (const node of nodes) {
    const earlier = markers.declarations.get(node) ?? {};
    if (policy.export && earlier.export) return ["conflictingMarkers", "A declaration takes only one '@export'."];
    if (policy.inline && (earlier.inline ?? policy.inline) !== policy.inline) {
      return ["conflictingMarkers", `This function is already marked '@inline ${earlier.inline}'.`];
    }
    const merged = { ...earlier, ...policy };
    const conflict = conflictIn(merged);
    if (conflict) return ["conflictingMarkers", conflict];
    markers.declarations.set(node, merged);
  }
  return undefined;
}

function homeOf(policy: Policy): string {
  if (policy.implementationOnly) return "an import";
  if (policy.usableFromInline) return "a declaration";
  if (policy.inline) return "a call, or a function, 'const' function, class method or getter";
  return "a function, 'const' function, class method or getter";
}
