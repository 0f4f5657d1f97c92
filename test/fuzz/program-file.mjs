/**
 * @typedef {object} Program
 * @property {{ target?: string, module?: string, auto?: boolean | "all", optimize?: string, publishes?: boolean }} options
 *   Without `optimize`, the program is built in every mode. With `publishes`, all but main.ts is a library built apart.
 * @property {Record<string, string>} files Sources by name. The entry is main.ts.
 */

export function formatFiles(files) {
  return Object.entries(files)
    .map(([name, text]) => `// file: ${name}\n${text.trim()}\n`)
    .join("");
}

export function formatProgram({ options, files }) {
  return `// options: ${JSON.stringify(options)}\n${formatFiles(files)}`;
}

/** Reads what `formatProgram` writes. Text with no `// file:` line is main.ts. */
export function parseProgram(text) {
  const options = JSON.parse(/^\/\/ options: (.*)/.exec(text)?.[1] ?? "{}");
  const [start, ...parts] = text.split(/^\/\/ file: (\S+)\r?\n/m);
  const files = parts.length === 0 ? { "main.ts": start } : {};
  for (let index = 0; index < parts.length; index += 2) files[parts[index]] = parts[index + 1];
  return { options, files };
}
