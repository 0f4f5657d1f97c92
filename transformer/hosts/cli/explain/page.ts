// The explanation as one page: suggestions above, functions and files at the side, and each file's source beside its output.
import { createHash } from "node:crypto";
import path from "node:path";
import type { Location, Session } from "../../../session";
import type { Compiler } from "../../compiler";
import { withSlashes } from "../../tsconfig";
import { counted } from "../reporter";
import type { Suggestion } from "./advice/advise";
import { escape, highlight } from "./markup";
import type { MappedOutput } from "./output";
import { reportedNameOf, type Explanation, type Row } from "./rows";
import { SCRIPT } from "./script";
import { isShown, percent, type RankedFunction, type Shares } from "./shares";
import { STYLE } from "./style";
import { adviceOn, cautionAbout, effectOf, SUGGESTIONS_TITLE, tally } from "./text";

export interface ShownFile extends Explanation {
  output: MappedOutput | undefined;
}

export interface ShownSuggestion {
  suggestion: Suggestion;
  session: Session;
}

export interface Contents {
  files: ShownFile[];
  suggestions: ShownSuggestion[];
  shares: Shares | undefined;
  /** The name of the report that the rows are from. */
  report: string | undefined;
}

function addressOf({ name }: ShownFile, line?: number): string {
  return escape(`#file=${encodeURIComponent(withSlashes(name)).replaceAll("%2F", "/")}${line ? `&line=${line}` : ""}`);
}

/** Plain text for a file that is not on the page. */
function linkTo({ file, line }: Location, session: Session, files: ShownFile[]): string {
  const shown = files.find((each) => each.session === session && reportedNameOf(each) === file);
  const text = escape(`${file.split("/").at(-1)}:${line}`);
  return shown ? `<a href="${addressOf(shown, line)}">${text}</a>` : text;
}

/** By line. Two calls of one function on a line would say the same twice. */
function notesOf({ calls, objects, remarks, session }: ShownFile, files: ShownFile[]): Map<number, Set<string>> {
  const note = ({ line, column }: Location, style: string, body: string) =>
    ({ line, column, html: `<p class="note ${style}">${body}</p>` }) as const;
  const advice = (row: Row): string =>
    adviceOn(row)
      .map((line) => `<span class=help>${escape(line)}</span>`)
      .join("");
  const place = (label: string, at: Location | undefined): string =>
    at ? ` ${label} ${linkTo(at, session, files)}.` : "";
  const all = [
    ...calls.map((call) =>
      note(call, call.outcome, `<b>${call.outcome} ${escape(call.callee)}</b>: ${escape(call.reason)}.${advice(call)}`),
    ),
    ...objects.map((object) => {
      const places = place("Written at", object.from) + place("Escapes at", object.escape);
      const body = `<b>allocates ${escape(object.what)}</b>: ${escape(object.reason)}.${places}${advice(object)}`;
      return note(object, "object", body);
    }),
    ...remarks.map((remark) => note(remark, "remark", escape(remark.text))),
  ];
  const notes = new Map<number, Set<string>>();
  for (const { line, html } of all.sort((first, second) => first.column - second.column))
    notes.set(line, (notes.get(line) ?? new Set<string>()).add(html));
  return notes;
}

function heatStyle(share: number, greatest: number): string {
  return `style="--heat:${Math.round((100 * share) / greatest)}%"`;
}

function renderFile(ts: Compiler, shown: ShownFile, { files, shares }: Contents, hottestLine: number): string {
  const { name, file, output } = shown;
  const [notes, heat] = [notesOf(shown, files), shares?.linesOf(file)];
  const attribute = (key: string, line: number | undefined): string => (line ? ` data-${key}=${line}` : "");
  const source = highlight(ts, file).map((html, above) => {
    const [line, share] = [above + 1, heat?.get(above + 1)];
    const shade = isShown(share) ? ` data-share="${percent(share)}" ${heatStyle(share, hottestLine)}` : "";
    const numbers = attribute("line", line) + attribute("statement", output?.statementLines.get(line));
    return `<div class=line${numbers}${shade}><code>${html}</code>${[...(notes.get(line) ?? [])].join("")}</div>`;
  });
  const emitted = (output ? highlight(ts, output.file) : []).map(
    (html, above) => `<div class=line${attribute("line", output?.sourceLines[above])}><code>${html}</code></div>`,
  );
  const pane = (style: string, title: string, lines: string[]): string =>
    `<h2>${title}</h2><div class="pane ${style}" tabindex="0" role="region" aria-label="${title}">${lines.join("\n")}</div>`;
  return `<section data-file="${escape(withSlashes(name))}" hidden>
${pane("source", escape(name), source)}
${output ? pane("output", "Output", emitted) : ""}
</section>`;
}

function whatIsLeft({ calls, objects }: Explanation, isInside: (row: Location) => boolean = () => true): string {
  const kept = calls.filter((call) => call.outcome === "kept" && isInside(call)).length;
  return `<small>${counted(kept, "call")} kept, ${counted(objects.filter(isInside).length, "allocation")}</small>`;
}

function shareLabel(share: number | undefined): string {
  return isShown(share) ? `<span class=share>${percent(share)}</span>` : "";
}

function homeOf(ranked: RankedFunction, { files, shares }: Contents): ShownFile {
  return files.find(({ file }) => file === shares?.fileOf.get(ranked)) as ShownFile;
}

function renderFunctions(contents: Contents, functions: RankedFunction[]): string {
  const rows = functions.map((ranked) => {
    const { name, line, endLine, hottestLine, share } = ranked;
    const home = homeOf(ranked, contents);
    const left = whatIsLeft(home, (row) => row.line >= line && row.line <= endLine);
    const attributes = `title="${escape(withSlashes(home.name))}" ${heatStyle(share, functions[0].share)}`;
    // Every file has a "(top level)".
    const shownName = name.startsWith("(") ? `${path.basename(home.name)} ${name}` : name;
    const label = `${shareLabel(share)}<b>${escape(shownName)}</b>${left}`;
    return { share, html: `<a href="${addressOf(home, hottestLine)}" ${attributes}>${label}</a>` };
  });
  for (const { name, share } of contents.shares?.ranking.elsewhere ?? [])
    if (isShown(share)) rows.push({ share, html: `<p>${shareLabel(share)}${escape(name)}</p>` });
  rows.sort((first, second) => second.share - first.share);
  return `<div id="functions"><h2>Functions</h2>${rows.map(({ html }) => html).join("\n")}</div>`;
}

function renderFiles(files: ShownFile[], shares: Shares | undefined): string {
  const entries = files.map((shown) => {
    const label = `${shareLabel(shares?.ofFile(shown.file))}${escape(shown.name)}${whatIsLeft(shown)}`;
    return `<a href="${addressOf(shown)}" title="${escape(withSlashes(shown.name))}">${label}</a>`;
  });
  return `<div id="files"><h2>Files</h2>${entries.join("\n")}</div>`;
}

function renderSuggestions({ suggestions, files }: Contents): string {
  const items = suggestions.map(({ suggestion, session }) => {
    const { help, fix, calls, objects } = suggestion;
    const place = fix.marker ? `${linkTo(fix.marker, session, files)} ` : "";
    const example = linkTo(calls[0] ?? objects[0], session, files);
    return `<li>${place}<b>${escape(help)}</b> ${escape(effectOf(suggestion))} See ${example}.</li>`;
  });
  if (items.length === 0) return "";
  const caution = escape(cautionAbout(suggestions.map(({ suggestion }) => suggestion)));
  return `<details id="suggestions" open><summary><h2>${SUGGESTIONS_TITLE}</h2> <small>${caution}</small></summary>
<ol>${items.join("\n")}</ol></details>`;
}

export function renderPage(ts: Compiler, contents: Contents): string {
  const { shares, report } = contents;
  const shareOf = ({ file }: ShownFile): number => shares?.ofFile(file) ?? 0;
  const files = contents.files.toSorted(
    (first, second) => shareOf(second) - shareOf(first) || first.name.localeCompare(second.name, "en"),
  );
  const hottestLine = files
    .flatMap(({ file }) => [...(shares?.linesOf(file).values() ?? [])])
    .reduce((most, each) => Math.max(most, each), 0);
  const functions = shares?.ranking.functions.filter(({ share }) => isShown(share)) ?? [];
  const start = functions.length > 0 ? addressOf(homeOf(functions[0], contents), functions[0].hottestLine) : "";
  const filters = Object.entries({ inlined: "Inlined", kept: "Kept", object: "Allocations", help: "Advice" }).map(
    ([id, label]) => `<label><input type="checkbox" id="${id}" checked> ${label}</label>`,
  );
  const hash = createHash("sha256").update(SCRIPT).digest("base64");
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-${hash}'">
<title>Inlining report</title>
<style>${STYLE}</style>
<body data-start="${start}">
<header>
<button id="skip">Skip to the code</button>
<h1>Inlining report</h1>
<p>${escape(`${report === undefined ? "" : `From ${report}. `}${tally(files)}`)}</p>
<p id="keys"><kbd>j</kbd> <kbd>k</kbd> line, <kbd>n</kbd> <kbd>p</kbd> remark, <kbd>/</kbd> filter, <kbd>Esc</kbd> code</p>
<fieldset aria-label="Remarks to show">${filters.join("\n")}</fieldset>
</header>
${renderSuggestions(contents)}
<nav><input type="search" id="filter" placeholder="Filter files" aria-label="Filter files" autocomplete="off">
${shares ? renderFunctions(contents, functions) : ""}${renderFiles(files, shares)}</nav>
<main>${files.map((file) => renderFile(ts, file, contents, hottestLine)).join("\n")}</main>
<script>${SCRIPT}</script>
</html>
`;
}
