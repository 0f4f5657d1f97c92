import type TS from "typescript";
import { ts, walkSyntax } from "../typescript";
import type { Place } from "../reasons";

/** Where the tsconfig spells a key of our plugin entry. Undefined if the entry is inherited or given in code. */
export function placeOfOption(options: TS.CompilerOptions, key: string): Place | undefined {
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
    if (entry) place ??= { file, start: entry.getStart(file), length: entry.getWidth(file) };
  });
  return place;
}
