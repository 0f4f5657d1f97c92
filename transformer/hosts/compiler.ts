import { createRequire } from "node:module";
import type TS from "typescript";

/** The `typescript` installed beside us, for callers that do not say which compiler made their program. */
export function installedCompiler(): typeof TS {
  return createRequire(__filename)("typescript") as typeof TS;
}
