// The names of links: the hidden exports through which a copied body reaches what its module keeps private.
// Built clients import them by name, so these rules are part of the published format.
import { digest } from "../../digest";

export const LINK_PREFIX = "__inline_";
/** A link to a function that has no symbol. It exists in the declarations only. */
const DECLARED_ONLY_PREFIX = "__inline_only_";
const CELL_PREFIX = "__inline_cell_";

export type LinkKind = "alias" | "cell" | "declared only";

/** `moduleId` keeps apart the links that a barrel gathers from several modules and packages. */
export function linkName(kind: LinkKind, name: string, moduleId: string): string {
  const prefix = kind === "alias" ? LINK_PREFIX : kind === "cell" ? CELL_PREFIX : DECLARED_ONLY_PREFIX;
  return `${prefix}${digest(moduleId, 8)}_${name}`;
}

export function isLinkName(name: string): boolean {
  return name.startsWith(LINK_PREFIX);
}

export function isDeclaredOnly(name: string): boolean {
  return name.startsWith(DECLARED_ONLY_PREFIX);
}

/** The name in the library's source that a link stands for. */
export function linkedName(name: string): string {
  return name.replace(/^__inline_(?:(?:only_|cell_)?[0-9a-f]{8}_|\d+_)?/, "");
}

/** The hidden property of a namespace for a variable that its `block`th block does not export. */
export function hiddenPropertyName(name: string, block: number): string {
  return `${LINK_PREFIX}${block === 0 ? "" : `${block}_`}${name}`;
}
