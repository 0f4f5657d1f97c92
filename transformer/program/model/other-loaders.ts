// The model follows a plain `require("./lib")` in JavaScript. There are other ways to a CommonJS file's exports:
//
//   require.cache[require.resolve("./lib")] = fake;
//   module.parent.exports.now = fake;
//   createRequire(import.meta.url)("./lib.cjs").now = fake;
import type TS from "typescript";
import { isOnlyTested } from "../../lift/common-js";
import { keyOf } from "../../markers/shapes";
import { cached } from "../../memo";
import { isCallee, ts, walkSyntax } from "../../typescript";

const NAMES = /\b(require|module|createRequire|mainModule)\b/;
const HARMLESS = /^(require\.resolve|module\.(exports|id|filename|path|paths|loaded|hot))$/;

const found = new WeakMap<TS.SourceFile, TS.Node | undefined>();

/** The first place at which the file may take such a way. */
export function otherLoaderIn(file: TS.SourceFile): TS.Node | undefined {
  return cached(found, file, () => {
    let first: TS.Node | undefined;
    if (NAMES.test(file.text)) walkSyntax(file, (node) => void (first ??= isOtherLoader(node) ? node : undefined));
    return first;
  });
}

function isOtherLoader(node: TS.Node): boolean {
  const { parent } = node;
  if (ts.isStringLiteralLike(node)) return /^(node:)?module$/.test(node.text) && isSpecifier(node);
  if (!ts.isIdentifier(node)) return false;
  if (node.text === "createRequire" || node.text === "mainModule") return true;
  const isName = (parent as TS.NamedDeclaration).name === node && !ts.isShorthandPropertyAssignment(parent);
  if ((node.text !== "require" && node.text !== "module") || isName || isOnlyTested(node)) return false;
  // TypeScript resolves a `require` only in JavaScript.
  if (isCallee(node)) return !(node.flags & ts.NodeFlags.JavaScriptFile);
  const path = `${node.text}.${keyOf(parent)}`;
  return !HARMLESS.test(path) && !((path === "require.main" || path === "module.parent") && isOnlyTested(parent));
}

function isSpecifier({ parent }: TS.Node): boolean {
  return ts.isImportDeclaration(parent) || ts.isCallExpression(parent) || ts.isExternalModuleReference(parent);
}
