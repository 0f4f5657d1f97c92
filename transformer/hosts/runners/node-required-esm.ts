// Before its synchronous hooks, Node asks no hook about the imports of an ES module that is required. It does take a
// module that is already loaded. So we load each import first, in order, and spell it as the URL that it was loaded under.
import Module, { createRequire } from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { toError } from "../workspace/errors";
import { runSync } from "../workspace/steps";
import { facadeOf } from "./node-facade";
import { isEsm, isTypeScript, withoutHooks, workspace, type Compiling } from "./node-files";

const loading = new Set<string>();
let stubs = 0;

/** Gives the code with those URLs. Its lines stay, so its map holds. */
export function withImportsLoaded(fileName: string, code: string): string {
  const { ts } = workspace;
  const file = ts.createSourceFile(fileName, code, ts.ScriptTarget.Latest, false, ts.ScriptKind.JS);
  let [result, end] = ["", 0];
  loading.add(fileName);
  try {
    for (const statement of file.statements) {
      if (!ts.isImportDeclaration(statement) && !ts.isExportDeclaration(statement)) continue;
      const { moduleSpecifier: literal } = statement;
      if (!literal || !ts.isStringLiteral(literal) || statement.attributes) continue;
      result += code.slice(end, literal.getStart(file)) + JSON.stringify(loadImport(literal.text, fileName));
      end = literal.end;
    }
  } finally {
    loading.delete(fileName);
  }
  return result + code.slice(end);
}

function loadImport(specifier: string, importer: string): string {
  const target = withoutHooks.resolve(specifier, importer, "import");
  if (typeof target !== "string" || !isTypeScript(target)) {
    const stub = `${importer}.import${stubs++}.mjs`;
    (new Module(stub) as unknown as Compiling)._compile(`import ${JSON.stringify(specifier)};`, stub, "module");
    return specifier;
  }
  if (loading.has(target)) {
    const message =
      `Cannot require '${path.relative("", target)}' on Node ${process.versions.node}: it is an ES module in a cycle ` +
      `of imports. Use 'import()', or the latest Node 22, 24 or later.`;
    throw toError([{ message }]);
  }
  createRequire(importer)(target);
  if (isEsm(target)) return pathToFileURL(target).href;
  return `data:text/javascript,${encodeURIComponent(runSync(facadeOf(target, withoutHooks)))}`;
}
