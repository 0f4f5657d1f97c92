// The explanation as it is printed in a terminal.
import { styleText } from "node:util";
import type { ExplainedCall, ReportedObject, ReportedRemark } from "../../../session";
import { counted } from "../reporter";

/** What there is to say of one file. */
export interface Explanation {
  name: string;
  calls: ExplainedCall[];
  objects: ReportedObject[];
  remarks: ReportedRemark[];
}

/** A profile's functions and its other costs, each list with the largest share first. Shares are from 0 to 1. */
export interface Ranking {
  functions: { name: string; file: string; line: number; endLine: number; share: number }[];
  elsewhere: { name: string; share: number }[];
}

/** A terminal shows only the top of a ranking. */
const MOST_FUNCTIONS = 20;

export function percent(share: number): string {
  return `${(share * 100).toFixed(1)}%`;
}

export function renderRanking({ functions, elsewhere }: Ranking): string {
  const row = (share: number, text: string): string => `${percent(share).padStart(6)}  ${text}`;
  return [
    ...functions.slice(0, MOST_FUNCTIONS).map(({ name, file, line, share }) => row(share, `${name}  ${file}:${line}`)),
    ...elsewhere.map(({ name, share }) => row(share, name)),
  ].join("\n");
}

const NO_CALLS = "No calls were considered. Mark a function or a call /* @inline always */, or try --auto.";

export function tally(files: Explanation[]): string {
  const [calls, objects] = [files.flatMap((file) => file.calls), files.flatMap((file) => file.objects)];
  if (calls.length + objects.length === 0) return NO_CALLS;
  const inlined = calls.filter(({ outcome }) => outcome === "inlined").length;
  const left = objects.length > 0 ? ` ${counted(objects.length, "allocation")} left.` : "";
  return `${counted(calls.length, "call")}: ${inlined} inlined, ${calls.length - inlined} kept.${left}`;
}

export function renderJson(files: Explanation[], profile: Ranking | undefined): string {
  const [objects, remarks] = [files.flatMap((file) => file.objects), files.flatMap((file) => file.remarks)];
  const lists = { ...(objects.length > 0 && { objects }), ...(remarks.length > 0 && { remarks }) };
  return JSON.stringify({ version: 1, calls: files.flatMap(({ calls }) => calls), ...lists, profile }, null, 2);
}

export function renderText(files: Explanation[], isColourful: boolean): string {
  const paint = (colour: "cyan" | "green" | "yellow" | "magenta", text: string): string =>
    isColourful ? styleText(colour, text) : text;
  const note = (label: string, text: string | undefined): string[] => (text ? [`  ${label}: ${text}`] : []);
  const spell = (place: ReportedObject["from"]): string | undefined =>
    place && `${place.file}:${place.line}:${place.column}`;

  const lines = files.flatMap(({ name, calls, objects, remarks }) => {
    const at = ({ line, column }: { line: number; column: number }): string =>
      paint("cyan", `${name}:${line}:${column}`);
    return [
      ...calls.flatMap((call, index) => {
        const { outcome, callee, reason, help, became } = call;
        const verdict = paint(outcome === "inlined" ? "green" : "yellow", outcome);
        // Calls in one statement share its code, which is shown once, after the last of them.
        const code = became && calls[index + 1]?.became !== became ? [became.replace(/^/gm, "    "), ""] : [];
        return [`${at(call)} ${verdict} ${callee}: ${reason}`, ...note("help", help), ...code];
      }),
      ...objects.flatMap((object) => [
        `${at(object)} ${paint("magenta", "allocates")} ${object.what} in ${object.function}: ${object.reason}`,
        ...note("written at", spell(object.from)),
        ...note("escapes at", spell(object.escape)),
        ...note("help", object.help),
      ]),
      ...remarks.map((remark) => `${at(remark)} remark: ${remark.text}`),
    ];
  });
  return [...lines, tally(files)].join("\n");
}
