export const STYLE = `
:root { color-scheme: light dark; --inlined: #2da44e; --kept: #c69000; --object: #a652e0; --remark: #3b82f6;
  --hot: #f0502e; --rule: #8884; --faint: light-dark(#59636e, #9aa4af); }
* { box-sizing: border-box; }
body { display: grid; grid-template: auto auto minmax(0, 1fr) / minmax(12em, 21em) minmax(0, 1fr); height: 100vh; margin: 0;
  font: 14px/1.5 system-ui, sans-serif; }
header { grid-column: 1 / -1; display: flex; flex-wrap: wrap; gap: 0 1.5em; align-items: baseline; padding: 0.5em 1em;
  border-bottom: 1px solid var(--rule); }
h1, h2, p { margin: 0; font-size: 1em; }
h1 { font-size: 1.15em; }
fieldset { display: flex; gap: 1em; margin: 0 0 0 auto; padding: 0; border: 0; }
.inlined, #inlined { --colour: var(--inlined); accent-color: var(--inlined); }
.kept, #kept { --colour: var(--kept); accent-color: var(--kept); }
.object, #object { --colour: var(--object); accent-color: var(--object); }
.remark { --colour: var(--remark); }

#skip:not(:focus) { position: absolute; clip-path: inset(50%); }
#keys, summary small { color: var(--faint); font-size: 12px; }
kbd { padding: 0 0.3em; border: 1px solid var(--rule); border-radius: 3px; }
[hidden] { display: none !important; }

details { grid-column: 1 / -1; max-height: 30vh; overflow: auto; padding: 0.4em 1em; border-bottom: 1px solid var(--rule);
  font-size: 13px; }
summary { cursor: pointer; }
summary h2 { display: inline; margin-right: 0.6em; }
ol { margin: 0.2em 0 0; padding-left: 2.2em; }
li b { font-weight: 500; }

nav, main { grid-row: 3; }
#filter { margin: 0.5em 1em 0; font: inherit; }
nav { display: flex; flex-direction: column; border-right: 1px solid var(--rule); font-size: 13px; }
nav > div { flex: 1 1 0; overflow: auto; padding-bottom: 1em; }
#functions { flex-grow: 1.5; border-bottom: 1px solid var(--rule); }
nav b { font-weight: 500; }
nav h2 { padding: 0.8em 1em 0.2em; }
nav p, nav small { color: var(--faint); }
nav p { padding: 0.1em 1em; }
nav a { display: block; padding: 0.15em 1em; color: inherit; text-decoration: none; overflow-wrap: anywhere;
  background: linear-gradient(to right, color-mix(in srgb, var(--hot) 22%, transparent) var(--heat, 0%), transparent 0); }
nav a:hover, nav a.open { box-shadow: inset 3px 0 var(--remark); }
nav small { display: block; }
.share { float: right; margin-left: 0.6em; font-variant-numeric: tabular-nums; }

section { display: grid; grid: auto minmax(0, 1fr) / auto-flow minmax(0, 1fr); height: 100%; }
section h2 { padding: 0.4em 1em; border-bottom: 1px solid var(--rule); }
.pane { position: relative; overflow: auto; padding-bottom: 60vh; font: 12.5px/1.55 ui-monospace, monospace; tab-size: 4;
  counter-reset: line; }
.pane:focus-visible { outline: 1px solid var(--remark); outline-offset: -1px; }
.source { border-right: 1px solid var(--rule); }
.line { position: relative; padding-left: 4em; counter-increment: line;
  background: color-mix(in srgb, var(--hot) calc(var(--heat, 0%) * 0.45), transparent); }
.line::before { content: counter(line); position: absolute; left: 0; width: 3em; text-align: right; color: var(--faint); }
.line[data-share]::after { content: attr(data-share); position: absolute; top: 0; right: 0.5em; font-weight: 600; }
.line[data-share] > code { padding-right: 4em; }
.line > code { display: block; min-height: 1.55em; font: inherit; white-space: pre-wrap; overflow-wrap: anywhere; }
.current { box-shadow: inset 3px 0 var(--remark); background-image: linear-gradient(#3b82f622 0 0); }
i { font-style: normal; }
.keyword { color: light-dark(#cf222e, #ff7b72); }
.string { color: light-dark(#0a5c36, #7ee787); }
.number { color: light-dark(#0550ae, #79c0ff); }
.comment { color: var(--faint); }

.note { margin: 0 0.8em 2px 1.5em; padding: 0 0.6em; border-left: 3px solid var(--colour);
  background: color-mix(in srgb, var(--colour) 11%, Canvas); font: 12px/1.5 system-ui, sans-serif; overflow-wrap: anywhere; }
.help { display: block; color: var(--faint); }
body:has(#inlined:not(:checked)) .note.inlined, body:has(#kept:not(:checked)) .note.kept,
body:has(#object:not(:checked)) .note.object, body:has(#help:not(:checked)) .help { display: none; }
`;
