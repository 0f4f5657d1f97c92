// The comment at the end of a script that says where its source map is.
import fs from "node:fs";
import path from "node:path";

/** Only other comments, such as a `sourceURL`, may follow it. Anywhere else the words are part of a string. */
export function mapAddressIn(code: string): string | undefined {
  const [line, ...later] = code.slice(Math.max(0, code.lastIndexOf(" sourceMappingURL=") - 3)).split("\n");
  const isLast = later.every((each) => /^\s*(\/\/|$)/.test(each));
  return isLast ? /^\/\/[#@] sourceMappingURL=(\S+)\s*$/.exec(line)?.[1] : undefined;
}

/** The map's text, if the address holds it. */
export function mapInside(address: string): string | undefined {
  const base64 = /^data:[^,]*;base64,(.*)/.exec(address)?.[1];
  return base64 && Buffer.from(base64, "base64").toString();
}

/** `place` is absent for a map inside the address. Throws if the map's file cannot be read. */
export function readMapAt(address: string, script: string): { text: string; place?: string } {
  const text = mapInside(address);
  if (text) return { text };
  const place = path.resolve(path.dirname(script), decodeURIComponent(address));
  return { text: fs.readFileSync(place, "utf8"), place };
}

export function withoutMapComment(code: string): string {
  return code.replace(/\/\/# sourceMappingURL=\S*\s*$/, "");
}
