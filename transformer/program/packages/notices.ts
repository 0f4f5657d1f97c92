// Copied code keeps its licence. The notice stands with each statement that holds a copy, so that it lasts for exactly as
// long as some of the code survives tree shaking.
import path from "node:path";
import type TS from "typescript";
import type * as IR from "../../ir/nodes";
import { walk } from "../../ir/traverse";
import type { Module } from "../../ir/variables";
import { cached } from "../../memo";
import { ts } from "../../typescript";
import type { Installed } from "./installed";
import type { Loaded } from "../model/loader";

/** What bundlers and minifiers take for a legal comment. */
const LEGAL = /\/\*(?:!|(?:[^*]|\*(?!\/))*?@(?:license|preserve)\b)(?:[^*]|\*(?!\/))*\*\//g;
const notices = new WeakMap<Loaded, string>();

/** For each of the file's own top-level statements, the packages' files that it holds code of. */
export function copiesIn(
  root: IR.Block,
  { file }: Module,
  installed: Installed,
): Map<TS.Node | undefined, Set<Loaded>> {
  const copies = new Map<TS.Node | undefined, Set<Loaded>>();
  for (const statement of installed.names.length > 0 ? root.body : []) {
    walk(statement, ({ origin, twin }) => {
      const loaded = origin && !twin && installed.fileOf(origin);
      if (loaded && loaded.module?.file !== file) cached(copies, statement.anchor, () => new Set()).add(loaded);
    });
  }
  return copies;
}

/** The inside of a block comment, on one line. */
export function noticeOf(loaded: Loaded, installed: Installed): string {
  return cached(notices, loaded, () => {
    const { directory, license } = installed.manifestOf(loaded);
    const comments = legalCommentsIn(loaded);
    const fallback = [typeof license === "string" ? `License: ${license}.` : "", ...copyrightsIn(directory)];
    const text = [installed.releaseOf(loaded), ...(comments.length > 0 ? comments : fallback)].join(" ");
    return `! ${text.replace(/\s+/g, " ").trim()} `.replaceAll("*/", "* /").replace(/<\/(script)/gi, "<\\/$1");
  });
}

function legalCommentsIn({ text }: Loaded): string[] {
  const found = /@license|@preserve|\/\*!/.test(text) ? (text.match(LEGAL) ?? []) : [];
  return [...new Set(found.map((comment) => comment.slice(2, -2).replace(/^\s*[*!]+/gm, "")))];
}

function copyrightsIn(directory: string | undefined): string[] {
  const names = directory ? ts.sys.readDirectory(directory, undefined, undefined, undefined, 1) : [];
  const licence = names.find((name) => /^licen[cs]e/i.test(path.basename(name)));
  return (licence && ts.sys.readFile(licence)?.match(/^\s*Copyright (\(c\)|©|\d).*/gim)) || [];
}
