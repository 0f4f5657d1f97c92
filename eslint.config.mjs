import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import tseslint from "typescript-eslint";

const TRAPS = [
  "@typescript-eslint/no-namespace",
  "@typescript-eslint/no-unused-expressions",
  "@typescript-eslint/no-unused-vars",
  "no-fallthrough",
  "no-shadow-restricted-names",
  "no-unsafe-finally",
  "no-useless-assignment",
  "no-var",
  "prefer-const",
  "prefer-rest-params",
];

export default defineConfig(
  { ignores: ["**/dist/", "**/.scratch/", "runtime/generated/", "test/frozen/"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: { "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_" }] },
  },
  {
    // These programs are odd on purpose: each is a trap for an inliner.
    files: ["test/conformance/**"],
    rules: Object.fromEntries(TRAPS.map((rule) => [rule, "off"])),
  },
  {
    files: ["transformer/**", "runtime/**/*.ts"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
);
