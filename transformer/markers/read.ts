// Comments to policies, with an error for each marker that could not take effect.
import type TS from "typescript";
import type { Place, ReasonName } from "../reasons";
import { ts } from "../typescript";
import { commentsAt } from "./comments";
import { conflictIn, type Markers, type Policy } from "../ir/policy";
import { candidateOffsets, parseMarkers, type Marker } from "./syntax";
import { functionOf, targetOf, type Target } from "./targets";

export function readMarkers(file: TS.SourceFile, ensureParents?: () => void): Markers {
  const markers: Markers = { calls: new Map(), declarations: new Map(), problems: [] };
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
      const complaint = apply(marker, text.slice(marker.start, marker.start + marker.length), target, markers);
      if (complaint) markers.problems.push({ name: complaint[0], message: complaint[1], place });
    }
  }
  return markers;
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
  if (!target || target.kind === "type") return dangling;

  if (target.kind === "call") {
    if (!policy.inline) return dangling;
    const earlier = markers.calls.get(target.nodes[0]) ?? policy.inline;
    if (earlier !== policy.inline) return ["conflictingMarkers", `This call is already marked '@inline ${earlier}'.`];
    markers.calls.set(target.nodes[0], policy.inline);
    return undefined;
  }

  const nodes = target.nodes.filter((node) => accepts(node, policy));
  if (nodes.length === 0) return dangling;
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

function accepts(node: TS.Node, policy: Policy): boolean {
  const isImport = ts.isImportDeclaration(node) || ts.isImportEqualsDeclaration(node);
  if (policy.implementationOnly || isImport) return isImport && !!policy.implementationOnly;
  if (policy.usableFromInline) return !ts.isExpression(node) && !ts.isObjectLiteralExpression(node.parent);
  if (policy.inlinable && ts.isVariableDeclaration(node)) return true;
  if (!functionOf(node)) return false;
  // A request that may go unmet can stand on any function.
  if (policy.inline && policy.inline !== "always") return true;
  if (ts.isMethodDeclaration(node) || ts.isGetAccessor(node)) return ts.isClassLike(node.parent);
  return ts.isFunctionDeclaration(node) || ts.isVariableDeclaration(node) || ts.isExportAssignment(node);
}
