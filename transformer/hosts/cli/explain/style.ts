export const STYLE = `
:root { color-scheme: light dark; --inlined: #2da44e; --kept: #d4a72c; --rule: #8884; }
body { margin: 0; font: 15px/1.5 system-ui, sans-serif; }
header { position: sticky; top: 0; display: flex; flex-wrap: wrap; gap: 0 2em; align-items: baseline;
  padding: 0.6em 1.5em; background: Canvas; border-bottom: 1px solid var(--rule); }
h1, header p { margin: 0; }
h1 { font-size: 1.2em; }
h2 { font-size: 1.05em; margin: 1.5em 0 0.4em; }
fieldset { display: flex; gap: 1em; margin: 0 0 0 auto; padding: 0; border: 0; }
main { padding: 0 1.5em 2em; }
code, pre { font: 13px/1.5 ui-monospace, monospace; }
table { border-collapse: collapse; }
td { padding: 0.15em 1.2em 0.15em 0; vertical-align: baseline; }
summary { cursor: pointer; opacity: 0.7; }
details pre { margin: 0.3em 0; white-space: pre-wrap; }
.inlined { --outcome: var(--inlined); }
.kept { --outcome: var(--kept); }
.outcome::before { content: ""; display: inline-block; width: 0.6em; height: 0.6em; margin-right: 0.4em;
  border-radius: 50%; background: var(--outcome); }
.panes { display: grid; grid-template-columns: 1fr 1fr; gap: 1em; margin-top: 0.6em; }
figure { min-width: 0; margin: 0; }
figcaption { opacity: 0.7; }
figure pre { display: grid; max-height: 75vh; margin: 0; overflow: auto; border: 1px solid var(--rule);
  counter-reset: line; }
figure span { scroll-margin-top: 5em; background: color-mix(in srgb, var(--outcome, transparent) 20%, transparent); }
figure span::before { counter-increment: line; content: counter(line); display: inline-block; width: 3em;
  margin-right: 1em; text-align: right; opacity: 0.5; }
:target { outline: 2px solid var(--outcome); outline-offset: -2px; }
body:has(#only-inlined:checked) :is(.call.kept, section:not(:has(.inlined))),
body:has(#only-kept:checked) :is(.call.inlined, section:not(:has(.kept))) { display: none; }
body:has(#only-inlined:checked) span:not(.inlined), body:has(#only-kept:checked) span:not(.kept) { background: none; }
`;
