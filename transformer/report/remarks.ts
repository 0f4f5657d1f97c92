// What the user may want to know, and that never fails a build.
import type TS from "typescript";
import type { Sources } from "../program/sources";
import { CODES } from "../reasons";
import { locate, type Location } from "./location";

export interface ReportedRemark extends Location {
  text: string;
  code: number;
}

export function remarksOn(project: Sources, file: TS.SourceFile): ReportedRemark[] {
  return project.markersOf(file).remarks.map(({ name, message, place }) => ({
    ...locate(place ?? { file, start: 0 }, project.directory),
    text: message,
    code: CODES[name],
  }));
}
