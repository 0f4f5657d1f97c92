import type TS from "typescript";
import { ts, walkSyntax } from "../typescript";
import type { Place } from "../reasons";

/** Where the tsconfig spells a key of our plugin entry, or an item of its list. Undefined if the entry is inherited or given in code. */
export function placeOfOption(options: TS.CompilerOptions, key: string, item?: string): Place | undefined {
  const file = (options as { configFile?: TS.SourceFile }).configFile;
  let place: Place | undefined;
  const isNamed = (node: TS.Node, name: string): node is TS.PropertyAssignment =>
    ts.isPropertyAssignment(node) && ts.isStringLiteral(node.name) && node.name.text === name;
  if (!file) return undefined;
  walkSyntax(file, (node) => {
    if (!ts.isObjectLiteralExpression(node)) return;
    const isOurs = node.properties.some(
      (entry) =>
        (isNamed(entry, "transform") || isNamed(entry, "name")) &&
        entry.initializer.getText(file).includes("ts-inlinable"),
    );
    const entry = isOurs ? node.properties.find((candidate) => isNamed(candidate, key)) : undefined;
    const list = entry && ts.isArrayLiteralExpression(entry.initializer) ? entry.initializer.elements : [];
    const shown = list.find((each) => ts.isStringLiteral(each) && each.text === item) ?? entry;
    if (shown) place ??= { file, start: shown.getStart(file), length: shown.getWidth(file) };
  });
  return place;
}
