// Follows a place in the code that ran back to the project's source, through whatever source map can be found.
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { AnyMap, LEAST_UPPER_BOUND, originalPositionFor, type TraceMap } from "@jridgewell/trace-mapping";
import type TS from "typescript";
import { cached } from "../../../memo";
import type { Compiler } from "../../compiler";

export interface Origin {
  file: TS.SourceFile;
  /** From 1. */
  line: number;
  position: number;
}

export class Origins {
  private readonly maps = new Map<string, TraceMap | undefined>();
  private readonly sources = new Map<string, TS.SourceFile | undefined>();
  private mapFiles: string[] | undefined;

  /** A profile from another machine names no file of this one, so its maps are looked for by name in `folders`. */
  constructor(
    private readonly ts: Compiler,
    private readonly files: TS.SourceFile[],
    private readonly folders: string[],
  ) {}

  hasMap(url: string): boolean {
    return !!this.mapOf(url);
  }

  /** Without a column, the first code on the line counts. */
  originOf(url: string, line: number, column?: number): Origin | undefined {
    const map = line > 0 && (column ?? 0) >= 0 ? this.mapOf(url) : undefined;
    const at = { line, column: column ?? 0 };
    const exact = map && column !== undefined ? originalPositionFor(map, at) : undefined;
    const found = exact?.source ? exact : map && originalPositionFor(map, { ...at, bias: LEAST_UPPER_BOUND });
    const file = found?.source ? this.fileAt(found.source) : undefined;
    const start = found?.line ? file?.getLineStarts()[found.line - 1] : undefined;
    return file && found?.line && start !== undefined
      ? { file, line: found.line, position: start + found.column }
      : undefined;
  }

  /** The project's file whose path shares the longest ending with the address. */
  fileAt(address: string): TS.SourceFile | undefined {
    return cached(this.sources, address, () => {
      const parts = pathOf(address)
        .split(/[\\/]/)
        .filter((part) => !/^\.*$/.test(part))
        .reverse();
      const shared = ({ fileName }: TS.SourceFile): number => {
        const own = fileName.split("/").reverse();
        const count = parts.findIndex((part, index) => part !== own[index]);
        return count < 0 ? parts.length : parts.slice(count).includes("node_modules") ? 0 : count;
      };
      const [best, next] = this.files.map((file) => ({ file, count: shared(file) })).sort((a, b) => b.count - a.count);
      return best?.count > (next?.count ?? 0) ? best.file : undefined;
    });
  }

  private mapOf(url: string): TraceMap | undefined {
    return cached(this.maps, url, () => {
      const script = pathOf(url);
      try {
        if (!url || url.startsWith("node:")) return undefined;
        if (fs.existsSync(script)) return mapNamedIn(script);
        this.mapFiles ??= this.folders.flatMap((folder) =>
          this.ts.sys.readDirectory(folder, [".map"], ["**/node_modules"]),
        );
        const found = this.mapFiles.find((name) => path.basename(name) === `${path.basename(script)}.map`);
        return found ? readMap(found) : undefined;
      } catch {
        // With no map that can be read, functions are matched by name.
        return undefined;
      }
    });
  }
}

function pathOf(url: string): string {
  if (url.startsWith("file:///")) return fileURLToPath(url);
  return /^[a-z-]{2,}:/i.test(url) ? url.replace(/^[^:]+:\/*/, "").replace(/[?#].*/, "") : url;
}

function readMap(fileName: string): TraceMap {
  return new AnyMap(fs.readFileSync(fileName, "utf8"), pathToFileURL(fileName).href);
}

function mapNamedIn(script: string): TraceMap | undefined {
  const text = fs.readFileSync(script, "utf8");
  const address = /^\/\/# sourceMappingURL=(\S+)/.exec(text.slice(text.lastIndexOf("//# sourceMappingURL=")))?.[1];
  const inline = address && /^data:.*;base64,(.*)/.exec(address)?.[1];
  if (inline) return new AnyMap(Buffer.from(inline, "base64").toString(), pathToFileURL(script).href);
  return readMap(address ? path.resolve(path.dirname(script), decodeURI(address)) : `${script}.map`);
}
