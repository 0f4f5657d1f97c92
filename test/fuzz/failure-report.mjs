import { formatFiles, formatProgram } from "./program-file.mjs";

export function formatFailure({ program, failure: { kind, optimize, detail, output } }) {
  return [
    `${kind}${optimize ? ` under optimize: "${optimize}"` : ""}`,
    detail,
    ...(program ? ["--- program", formatProgram(program)] : []),
    ...(output ? ["--- emitted", formatFiles(output)] : []),
  ].join("\n");
}
