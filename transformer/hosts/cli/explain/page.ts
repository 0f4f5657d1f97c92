// The explanation as one page. It has no script: the filter is a style sheet, and the page forbids all else.
import type { ExplainedCall } from "../../../session";
import { STYLE } from "./style";
import { tally } from "./text";

export interface ExplainedFile {
  name: string;
  source: string;
  output: string;
  calls: ExplainedCall[];
}

function escape(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** Split as TypeScript counts lines. */
function linesOf(text: string): string[] {
  return text.trimEnd().split(/\r\n|[\r\n\u2028\u2029]/);
}

function renderCall({ line, column, outcome, callee, reason, became }: ExplainedCall, fileId: string): string {
  const code = became ? `<details><summary>What it became</summary><pre>${escape(became)}</pre></details>` : "";
  return `<tr class="call ${outcome}">
<td><a href="#${fileId}-${line}">${line}:${column}</a></td>
<td class="outcome">${outcome}</td>
<td><code>${escape(callee)}</code></td>
<td>${escape(reason)}${code}</td>
</tr>`;
}

function renderFile({ name, source, output, calls }: ExplainedFile, index: number): string {
  const fileId = `file${index}`;
  const outcomesAt = new Map<number, Set<string>>();
  for (const { line, outcome } of calls) outcomesAt.set(line, (outcomesAt.get(line) ?? new Set<string>()).add(outcome));
  const sourceLines = linesOf(source).map((text, above) => {
    const outcomes = outcomesAt.get(above + 1);
    const attributes = outcomes ? ` id="${fileId}-${above + 1}" class="${[...outcomes].join(" ")}"` : "";
    return `<span${attributes}>${escape(text)}\n</span>`;
  });
  const outputLines = linesOf(output).map((text) => `<span>${escape(text)}\n</span>`);
  return `<section>
<h2>${escape(name)}</h2>
<table>${calls.map((call) => renderCall(call, fileId)).join("\n")}</table>
<div class="panes">
<figure><figcaption>Source</figcaption><pre class="source" tabindex="0">${sourceLines.join("")}</pre></figure>
<figure><figcaption>Output</figcaption><pre class="output" tabindex="0">${outputLines.join("")}</pre></figure>
</div>
</section>`;
}

export function renderPage(files: ExplainedFile[]): string {
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Inlining report</title>
<style>${STYLE}</style>
<header>
<h1>Inlining report</h1>
<p>${escape(tally(files.map((file) => ({ ...file, objects: [], remarks: [] }))))}</p>
<fieldset aria-label="Filter by outcome">
<label><input type="radio" name="outcome" checked> All</label>
<label><input type="radio" name="outcome" id="only-inlined"> Inlined</label>
<label><input type="radio" name="outcome" id="only-kept"> Kept</label>
</fieldset>
</header>
<main>${files.map(renderFile).join("\n")}</main>
</html>
`;
}
