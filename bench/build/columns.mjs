import { closure, esbuild, terser } from "./peers.mjs";

const compiled = (name, build) => ({ name, build, appliesTo: () => true, moduleOf: (row) => row.module });

const rewritten = (name) => ({
  ...compiled(name, "plain"),
  appliesTo: (row) => row.hasRewrite(name),
  moduleOf: (row) => `${row.module}.${name}`,
});

const peer = (name, optimise) => ({ ...compiled(name, "plain"), appliesTo: (row) => row.group.hasPeers, optimise });

/** A column takes a module from the plain or the inlined build; a peer then optimises its bundle. */
export const COLUMNS = [
  compiled("called", "plain"),
  compiled("control", "plain"),
  compiled("ours", "inlined"),
  rewritten("limit"),
  peer("terser", terser),
  peer("closure", closure),
  peer("esbuild", esbuild),
  rewritten("nextafter"),
];
