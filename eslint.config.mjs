import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import tseslint from "typescript-eslint";
import noImportCycle from "./test/lint/no-import-cycle.mjs";

const TRAPS = [
  "@typescript-eslint/no-namespace",
  "@typescript-eslint/no-unused-expressions",
  "@typescript-eslint/no-unused-vars",
  "no-empty",
  "no-fallthrough",
  "no-shadow-restricted-names",
  "no-sparse-arrays",
  "no-unsafe-finally",
  "no-unsafe-optional-chaining",
  "no-useless-assignment",
  "no-var",
  "prefer-const",
  "prefer-rest-params",
  "require-yield",
];

/** The parts of transformer/, lowest first. The other files at its root are utilities, which lie below them all. */
const LAYERS = [
  ["ir/"],
  ["analysis/"],
  ["later-tools/"],
  ["simplify/"],
  ["inline/"],
  ["melt/"],
  ["optimise/"],
  ["markers/", "lift/", "lower/"],
  ["program/"],
  ["report/", "splice/"],
  ["verify/"],
  ["pipeline", "session"],
  ["hosts/", "index"],
];

function forbidImports(files, parts, message) {
  const names = parts.map((part) => (part.endsWith("/") ? part : `${part}(\\.js)?$`));
  const patterns = [{ regex: `^(\\.\\.?/)+(${names.join("|")})`, message }];
  return { files, rules: { "no-restricted-imports": ["error", { patterns }] } };
}

function layerRules() {
  const filesOf = (layer) => layer.map((part) => `transformer/${part.endsWith("/") ? `${part}**` : `${part}.ts`}`);
  const core = LAYERS.slice(0, -1);
  return [
    forbidImports(["transformer/*.ts"], LAYERS.flat(), "A utility imports only other utilities."),
    ...core.map((layer, index) =>
      forbidImports(filesOf(layer), LAYERS.slice(index + 1).flat(), "A layer imports only from those below it."),
    ),
    forbidImports(
      filesOf(LAYERS.at(-1)),
      core.flat().filter((part) => part !== "session"),
      "A host sees the core only through session.ts.",
    ),
  ];
}

export default defineConfig(
  { ignores: ["**/dist/", "**/.scratch/", "runtime/generated/", "test/frozen/"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: { "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_" }] },
  },
  { files: ["examples/expo/*.cjs"], rules: { "@typescript-eslint/no-require-imports": "off" } },
  {
    // These programs are odd on purpose: each is a trap for an inliner.
    files: ["test/conformance/**"],
    rules: Object.fromEntries(TRAPS.map((rule) => [rule, "off"])),
  },
  {
    files: ["transformer/**", "runtime/**/*.ts"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  layerRules(),
  {
    files: ["transformer/**"],
    // Statements hold expressions, which hold functions, which hold statements: the tree's types and its two translators
    // recurse as the grammar does. A circle that leaves them is reported in the file outside.
    ignores: ["transformer/lift/**", "transformer/lower/**", "transformer/ir/{nodes,variables}.ts"],
    plugins: { local: { rules: { "no-import-cycle": noImportCycle } } },
    rules: { "local/no-import-cycle": "error" },
  },
);
