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

const NO_CALLS = "No calls were considered. Mark a function or a call /* @inline always */, or try --auto.";

export function tally(files: Explanation[]): string {
  const [calls, objects] = [files.flatMap((file) => file.calls), files.flatMap((file) => file.objects)];
  if (calls.length + objects.length === 0) return NO_CALLS;
  const inlined = calls.filter(({ outcome }) => outcome === "inlined").length;
  const left = objects.length > 0 ? ` ${counted(objects.length, "allocation")} left.` : "";
  return `${counted(calls.length, "call")}: ${inlined} inlined, ${calls.length - inlined} kept.${left}`;
}

export function renderJson(files: Explanation[]): string {
  const [objects, remarks] = [files.flatMap((file) => file.objects), files.flatMap((file) => file.remarks)];
  const lists = { ...(objects.length > 0 && { objects }), ...(remarks.length > 0 && { remarks }) };
  return JSON.stringify({ version: 1, calls: files.flatMap(({ calls }) => calls), ...lists }, null, 2);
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
