// Stands in for React. An element shows what it was made of, and is a record like any other.
const ELEMENT = `(tag, props, ...rest) => (console.log("element", tag, props, ...rest), { x: props?.x, y: props?.y })`;
const EXPORTS = { jsx: ELEMENT, jsxs: ELEMENT, createElement: ELEMENT, Fragment: '"fragment"' };

/** The modules that the automatic runtime imports, as emitted files. */
export function jsxRuntime(module) {
  const start = module === "CommonJS" ? "exports." : "export const ";
  const text = Object.entries(EXPORTS)
    .map(([name, value]) => `${start}${name} = ${value};`)
    .join("\n");
  return { "node_modules/react/index.js": text, "node_modules/react/jsx-runtime.js": text };
}
