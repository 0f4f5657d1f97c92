// What the user may want to know, and that never fails a build.
import type TS from "typescript";
import type { Project } from "../program/project";
import type { Sources } from "../program/sources";
import { CODES, type Problem, type Place } from "../reasons";
import { locate, type Location } from "./location";
import { idleFrozenEntries, unbundledPackages } from "./package-entries";

export interface ReportedRemark extends Location {
  text: string;
  code: number;
}

export function remarksOn(project: Project, file: TS.SourceFile, found: Problem[] = []): ReportedRemark[] {
  return [
    ...project.markersOf(file).remarks,
    ...idleFrozenEntries(project, file),
    ...unbundledPackages(project, file),
    ...found,
  ].map((remark) => reportedRemark({ place: { file, start: 0, length: 0 }, ...remark }, project));
}

export function reportedRemark({ name, message, place }: Problem, { directory }: Sources): ReportedRemark {
  return { ...locate(place as Place, directory), text: message, code: CODES[name] };
}
