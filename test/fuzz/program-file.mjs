/**
 * @typedef {object} Program
 * @property {Options} options
 * @property {Record<string, string>} files Sources by name. The entry is main.ts or main.tsx. Installed packages are
 *   JavaScript under node_modules/.
 *
 * @typedef {object} Options The transformer's `auto`, `frozen`, `trust`, `wholeProgram`, `verify` and `packages`, the compiler's
 *   `target`, `module`, `downlevelIteration` and `useDefineForClassFields`, and these.
 * @property {string} [optimize] Without it, the program is built in every mode.
 * @property {boolean} [publishes] Whether all but the entry is a library that is built apart.
 * @property {"ESNext" | "CommonJS" | "sloppy"} [installs] The format in which the modules named `lib...` are also built as
 *   a package. The last is CommonJS that is not strict.
 * @property {boolean} [bundles] Whether a form with a package is built as a bundler builds it, the package's files included.
 * @property {"classic" | "automatic" | "preserve"} [jsx] The classic factory is `h`, which preserved JSX gets afterwards.
 * @property {boolean} [breaksPromise] Whether only the verifying build is run, and must throw before it differs.
 * @property {boolean} [isThorough] Whether TypeScript makes even those checks that cannot change its output.
 * @property {boolean} [wellTyped] Whether the program has no type error, and must have none once shrunk.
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
