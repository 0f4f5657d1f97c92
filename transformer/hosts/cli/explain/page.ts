// The explanation as one page: functions and files at the side, and each file's source beside its output.
import { createHash } from "node:crypto";
import type { ReportedObject } from "../../../session";
import { counted } from "../reporter";
import { escape } from "./markup";
import { SCRIPT } from "./script";
import { STYLE } from "./style";
import { percent, tally, type Explanation, type Ranking } from "./text";

export interface ShownFile extends Explanation {
  /** As the report's rows spell it. */
  reportedName: string;
  /** Lines of HTML. */
  source: string[];
  output: string[];
  /** For each line of the output, its line of the source. */
  sourceLines: number[];
  /** Each line's share of the profile. */
  heat: Map<number, number>;
}

interface Note {
  line: number;
  column: number;
  html: string;
}

function notesOf({ calls, objects, remarks }: ShownFile, files: ShownFile[]): Note[] {
  const note = ({ line, column }: Omit<Note, "html">, style: string, body: string, help?: string): Note => {
    const advice = help ? `<span class=help>${escape(help)}</span>` : "";
    return { line, column, html: `<p class="note ${style}">${body}${advice}</p>` };
  };
  const place = (label: string, at: ReportedObject["from"]): string => {
    if (!at) return "";
    const index = files.findIndex(({ reportedName }) => reportedName === at.file);
    const text = escape(`${at.file.split("/").at(-1)}:${at.line}`);
    return ` ${label} ${index < 0 ? text : `<a href="#f${index}-${at.line}">${text}</a>`}.`;
  };
  return [
    ...calls.map((call) =>
      note(call, call.outcome, `<b>${call.outcome} ${escape(call.callee)}</b>: ${escape(call.reason)}.`, call.help),
    ),
    ...objects.map((object) => {
      const places = place("Written at", object.from) + place("Escapes at", object.escape);
      const body = `<b>allocates ${escape(object.what)}</b>: ${escape(object.reason)}.${places}`;
      return note(object, "object", body, object.help);
    }),
    ...remarks.map((remark) => note(remark, "remark", escape(remark.text))),
  ].sort((first, second) => first.column - second.column);
}

function heatStyle(share: number, greatest: number): string {
  return `style="--heat:${Math.round((100 * share) / greatest)}%"`;
}

function renderFile(file: ShownFile, index: number, files: ShownFile[], hottestLine: number): string {
  // Two calls of one function on a line would say the same twice.
  const notes = new Map<number, Set<string>>();
  for (const { line, html } of notesOf(file, files)) notes.set(line, (notes.get(line) ?? new Set<string>()).add(html));
  const source = file.source.map((html, above) => {
    const share = file.heat.get(above + 1);
    const heat = share ? ` data-share="${percent(share)}" ${heatStyle(share, hottestLine)}` : "";
    return `<div class=line data-line=${above + 1}${heat}><code>${html}</code>${[...(notes.get(above + 1) ?? [])].join("")}</div>`;
  });
  const output = file.output.map(
    (html, above) => `<div class=line data-line=${file.sourceLines[above]}><code>${html}</code></div>`,
  );
  return `<section id="f${index}" hidden>
<h2>${escape(file.name)}</h2><h2>Output</h2>
<div class="pane source" tabindex="0">${source.join("\n")}</div>
<div class="pane output" tabindex="0">${output.join("\n")}</div>
</section>`;
}

function whatIsLeft(
  { calls, objects }: Explanation,
  isInside: (row: { line: number }) => boolean = () => true,
): string {
  const kept = calls.filter((call) => call.outcome === "kept" && isInside(call)).length;
  return `${counted(kept, "call")} kept, ${counted(objects.filter(isInside).length, "allocation")}`;
}

function renderRanking({ functions, elsewhere }: Ranking, files: ShownFile[]): string {
  const rows = functions.map(({ name, file, line, endLine, share }) => {
    const index = files.findIndex(({ reportedName }) => reportedName === file);
    const left = whatIsLeft(files[index], (row) => row.line >= line && row.line <= endLine);
    const label = `<span class=share>${percent(share)}</span><b>${escape(name)}</b><small>${left}</small>`;
    const heat = heatStyle(share, functions[0].share);
    return { share, html: `<a href="#f${index}-${line}" title="${escape(file)}" ${heat}>${label}</a>` };
  });
  for (const { name, share } of elsewhere)
    rows.push({ share, html: `<p><span class=share>${percent(share)}</span>${escape(name)}</p>` });
  rows.sort((first, second) => second.share - first.share);
  return `<div id="functions"><h2>Functions</h2>${rows.map(({ html }) => html).join("\n")}</div>`;
}

export function renderPage(files: ShownFile[], ranking: Ranking | undefined): string {
  const hottestLine = files.flatMap(({ heat }) => [...heat.values()]).reduce((most, each) => Math.max(most, each), 0);
  const hottest = ranking?.functions[0];
  const start = hottest
    ? `#f${files.findIndex(({ reportedName }) => reportedName === hottest.file)}-${hottest.line}`
    : "";
  const entries = files.map(
    (file, index) => `<a href="#f${index}">${escape(file.name)}<small>${whatIsLeft(file)}</small></a>`,
  );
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
<h1>Inlining report</h1>
<p>${escape(tally(files))}</p>
<fieldset aria-label="Remarks to show">${filters.join("\n")}</fieldset>
</header>
<nav>${ranking ? renderRanking(ranking, files) : ""}<div id="files"><h2>Files</h2>${entries.join("\n")}</div></nav>
<main>${files.map((file, index) => renderFile(file, index, files, hottestLine)).join("\n")}</main>
<script>${SCRIPT}</script>
</html>
`;
}
