// One of Metro's module graphs: an entry point on a platform.
import fs from "node:fs";
import path from "node:path";
import { TraceMap } from "@jridgewell/trace-mapping";
import { digest } from "../../digest";
import { cached } from "../../memo";
import { describeError, toError, type BuildError } from "../workspace/errors";
import { IN_PACKAGE, SOURCE_FILE, type Host } from "../workspace/host";
import { Memory } from "../workspace/memory";
import type { PluginOptions } from "../workspace/options";
import { Workspace, type Output } from "../workspace/workspace";
import { dataBack, type ModuleData } from "./positions";

export interface GraphOptions {
  resolve(importer: string, dependency: object): { filePath?: string };
  transformOptions: { platform?: string; dev: boolean; customTransformOptions?: object };
}

interface Result {
  output: { data: ModuleData }[];
  /** A live server keeps the module that it has while this stays the same. */
  unstable_transformResultKey?: string;
  getSource(): Buffer;
}

export type Transform = (text?: Buffer) => Promise<Result>;

export interface Project {
  transformer: object;
  root: string;
  options: PluginOptions;
}

/** A server makes several graphs for one platform, and they can share its programs. */
const workspaces = new WeakMap<object, Map<string, Workspace>>();

export class MetroGraph implements Host {
  private memory: Memory | undefined;

  constructor(private readonly options: GraphOptions) {}

  resolve(specifier: string, importer: string): string | undefined {
    const dependency = { name: specifier, data: { key: specifier, asyncType: null, isESMImport: true, locs: [] } };
    try {
      return this.options.resolve(path.normalize(importer), dependency).filePath ?? "empty";
    } catch {
      return undefined;
    }
  }

  private memoryFor({ transformer, root, options }: Project): Memory {
    if (this.memory) return this.memory;
    const { platform, dev, customTransformOptions } = this.options.transformOptions;
    const workspace = cached(
      cached(workspaces, transformer, () => new Map()),
      JSON.stringify([platform, dev, customTransformOptions]),
      () => new Workspace({ root, skipping: "none", loadsPackages: true, compilesPackages: true }, options),
    );
    workspace.invalidate();
    return (this.memory = new Memory(workspace, this));
  }

  async transform(project: Project, fileName: string, theirs: Transform): Promise<Result> {
    if (!SOURCE_FILE.test(fileName)) return theirs();
    const memory = this.memoryFor(project);
    if (IN_PACKAGE.test(fileName) && !memory.workspace.mayBeOfPackage(fileName)) return theirs();
    const source = fs.readFileSync(fileName);
    const result = await memory.transform(fileName, source.toString());
    const { output, errors, warnings } = result;
    for (const warning of warnings) console.warn(describeError(warning));
    if (errors.length > 0) {
      const { file = fileName, line, column } = errors[0].place ?? {};
      // These fields make Metro show it as an error in the user's code.
      throw Object.assign(printable(errors), { type: "TransformError", filename: file, lineNumber: line, column });
    }
    if (!output) return theirs();
    try {
      return mappedBack(await theirs(Buffer.from(output.code)), output, source);
    } catch (error) {
      // If the fault is the author's, this throws Babel's error with the author's lines in it.
      await theirs();
      throw error;
    }
  }

  async outdatedBy(edited: string[]): Promise<string[]> {
    return (await this.memory?.followEdits(edited)) ?? [];
  }

  finish(): void {
    const errors = this.memory?.workspace.writeReports() ?? [];
    if (errors.length > 0) throw printable(errors);
  }
}

/** Metro prints an error's stack and nothing else. */
export function printable(errors: BuildError[]): Error {
  const error = toError(errors);
  return Object.assign(error, { stack: error.message });
}

let hasWarnedOfMaps = false;

function withUnknownMap(data: ModuleData): ModuleData {
  if (!hasWarnedOfMaps)
    console.warn(
      "ts-inlinable does not know this Metro's source maps. Lines will be wrong in the files that it changes.",
    );
  hasWarnedOfMaps = true;
  return data;
}

/** Metro's map of a module has one source, so a line that was copied from another file leads to its call. */
function mappedBack(result: Result, output: Output, source: Buffer): Result {
  const ours = new TraceMap(output.map(false));
  const key = result.unstable_transformResultKey;
  return {
    ...result,
    output: result.output.map(({ data, ...rest }) => ({ ...rest, data: dataBack(data, ours) ?? withUnknownMap(data) })),
    // An edit of an inlined call's layout moves the author's lines, and leaves our text as it was.
    unstable_transformResultKey: key && key + digest(source.toString(), 24),
    getSource: () => source,
  };
}
