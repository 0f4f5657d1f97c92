import fs from "node:fs";
import path from "node:path";
import { checkout } from "./project";

/** The first code block under a heading of the set-up page. */
export function recipe(heading: string): string {
  const page = fs.readFileSync(path.join(checkout, "docs/setup.md"), "utf8");
  const section = page.split(/^## /m).find((text) => text.startsWith(`${heading}\n`));
  const block = /^```\w+\n(.*?)^```/ms.exec(section ?? "");
  if (!block) throw new Error(`docs/setup.md has no recipe under '${heading}'.`);
  return block[1];
}

/** The recipe as the file that its first line names. */
export function recipeFile(heading: string): Record<string, string> {
  const text = recipe(heading);
  return { [text.slice("// ".length, text.indexOf("\n"))]: text };
}
