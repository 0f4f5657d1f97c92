// The explanation as it is printed in a terminal.
import { styleText } from "node:util";
import type { Location } from "../../../session";
import { counted } from "../reporter";
import type { Suggestion } from "./advice/advise";
import { isCall, spell, type Explanation, type Row } from "./rows";
import { isShown, percent, type Ranking } from "./shares";

/** A terminal shows only the top of a ranking. */
const MOST_FUNCTIONS = 20;

function renderRanking({ functions, elsewhere }: Ranking): string[] {
  const row = (share: number, text: string): string[] =>
    isShown(share) ? [`${percent(share).padStart(6)}  ${text}`] : [];
  return [
    ...functions
      .slice(0, MOST_FUNCTIONS)
      .flatMap(({ name, file, line, share }) => row(share, `${name}  ${file}:${line}`)),
    ...elsewhere.flatMap(({ name, share }) => row(share, name)),
  ];
}

const NO_CALLS = "No calls were considered. Mark a function or a call /* @inline always */, or try --auto.";

export function tally(files: Explanation[]): string {
  const [calls, objects] = [files.flatMap((file) => file.calls), files.flatMap((file) => file.objects)];
  if (calls.length + objects.length === 0) return NO_CALLS;
  const inlined = calls.filter(({ outcome }) => outcome === "inlined").length;
  const left = objects.length > 0 ? ` ${counted(objects.length, "allocation")} left.` : "";
  return `${counted(calls.length, "call")}: ${inlined} inlined, ${calls.length - inlined} kept.${left}`;
}

export const SUGGESTIONS_TITLE = "What would help most";

/** A trial shows that the build succeeds. Only running the program can show that a promise is true. */
export function cautionAbout(suggestions: Suggestion[]): string {
  const isPromise = ({ fix: { marker } }: Suggestion): boolean =>
    !marker || marker.text === "@frozen" || (marker.text === "@inline always" && !!marker.name);
  const tried = "Each was tried in a build, on top of those before it.";
  return suggestions.some(isPromise) ? `${tried} Check a promise by running your tests with 'verify'.` : tried;
}

export function effectOf({ fix: { marker }, calls, objects, share }: Suggestion): string {
  // A line may have several calls, and the advice does not say which to mark.
  const isOneCall = marker && !marker.name && calls.length === 1;
  const parts = [
    isOneCall ? `the call of '${calls[0].callee}'` : counted(calls.length, "call"),
    counted(objects.length, "object"),
  ];
  const removed = parts.filter((part) => !part.startsWith("0 ")).join(" and ");
  const files = counted(new Set([...calls, ...objects].map(({ file }) => file)).size, "file");
  const heat = isShown(share) ? `, from functions with ${percent(share)} of the profile` : "";
  return `Removes ${removed} in ${files}${heat}.`;
}

/** Each line has a label. */
export function adviceOn(row: Row): string[] {
  const { help, fix, isTried, obstacle } = row;
  const isAlsoDirect = isCall(row) && row.isDirectInWholeProgram && help && !fix?.wholeProgram;
  return [
    ...(obstacle ? [`obstacle: ${obstacle}`] : help ? [`${isTried ? "help" : "hint (not tried)"}: ${help}`] : []),
    ...(isAlsoDirect ? ["or: Under 'wholeProgram' it is a direct call."] : []),
  ];
}

export function renderJson(files: Explanation[], suggestions: Suggestion[], profile: Ranking | undefined): string {
  const unlessEmpty = <Item>(list: Item[]): Item[] | undefined => (list.length > 0 ? list : undefined);
  const lists = {
    suggestions: unlessEmpty(suggestions),
    calls: files.flatMap(({ calls }) => calls),
    objects: unlessEmpty(files.flatMap(({ objects }) => objects)),
    remarks: unlessEmpty(files.flatMap(({ remarks }) => remarks)),
  };
  return JSON.stringify({ version: 1, ...lists, profile }, null, 2);
}

function renderSuggestions(suggestions: Suggestion[]): string[] {
  const items = suggestions.flatMap((suggestion, index) => {
    const { help, fix } = suggestion;
    return [`${index + 1}. ${fix.marker ? `${spell(fix.marker)} ` : ""}${help}`, `   ${effectOf(suggestion)}`];
  });
  return items.length > 0 ? [`${SUGGESTIONS_TITLE}:`, ...items, cautionAbout(suggestions), ""] : [];
}

export function renderText(
  files: Explanation[],
  suggestions: Suggestion[],
  ranking: Ranking | undefined,
  isColourful: boolean,
): string {
  const paint = (colour: "cyan" | "green" | "yellow" | "magenta", text: string): string =>
    isColourful ? styleText(colour, text) : text;
  const place = (label: string, at: Location | undefined): string[] => (at ? [`  ${label}: ${spell(at)}`] : []);
  const advice = (row: Row): string[] => adviceOn(row).map((line) => `  ${line}`);

  const lines = files.flatMap(({ name, calls, objects, remarks }) => {
    const at = (row: Location): string => paint("cyan", spell({ ...row, file: name }));
    return [
      ...calls.flatMap((call, index) => {
        const { outcome, callee, reason, became } = call;
        const verdict = paint(outcome === "inlined" ? "green" : "yellow", outcome);
        // Calls in one statement share its code, which is shown once, after the last of them.
        const code = became && calls[index + 1]?.became !== became ? [became.replace(/^/gm, "    "), ""] : [];
        return [`${at(call)} ${verdict} ${callee}: ${reason}`, ...advice(call), ...code];
      }),
      ...objects.flatMap((object) => [
        `${at(object)} ${paint("magenta", "allocates")} ${object.what} in ${object.function}: ${object.reason}`,
        ...place("written at", object.from),
        ...place("escapes at", object.escape),
        ...advice(object),
      ]),
      ...remarks.map((remark) => `${at(remark)} remark: ${remark.text}`),
    ];
  });
  const profile = ranking ? ["", ...renderRanking(ranking)] : [];
  return [...renderSuggestions(suggestions), ...lines, tally(files), ...profile].join("\n");
}
