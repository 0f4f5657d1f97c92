import fs from "node:fs";
import path from "node:path";
import { format } from "prettier";
import { floatingPointTypes } from "./floating-point-types.mjs";
import { integerTypes } from "./integer-types.mjs";
import { specialize } from "./specialize.mjs";

const runtime = path.dirname(import.meta.dirname);
const typesByTemplate = { "integer.ts": integerTypes, "floating-point.ts": floatingPointTypes };

/**
 * Fills `folder` with the whole source of the package: a copy of src/, and one module for each numeric type.
 * @param {string} folder
 * @returns {Promise<void>}
 */
export async function generate(folder) {
  fs.rmSync(folder, { recursive: true, force: true });
  fs.cpSync(path.join(runtime, "src"), folder, { recursive: true });
  for (const [templateName, types] of Object.entries(typesByTemplate)) {
    const template = fs.readFileSync(path.join(runtime, "templates", templateName), "utf8");
    for (const type of types) {
      const source = `// Generated from templates/${templateName}.\n${specialize(template, type)}`;
      const formatted = await format(source, { parser: "typescript", printWidth: 120 });
      fs.writeFileSync(path.join(folder, `${type.name.toLowerCase()}.ts`), formatted);
    }
  }
}
