import { createHash } from "node:crypto";

/** Link names and published records hold these, so the algorithm is part of the published format. */
export function digest(text: string, length: number): string {
  return createHash("sha256").update(text).digest("hex").slice(0, length);
}
