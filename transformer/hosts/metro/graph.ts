// One of Metro's module graphs: an entry point on a platform.
import fs from "node:fs";
import path from "node:path";
import { TraceMap, traceSegment } from "@jridgewell/trace-mapping";
import { cached } from "../../memo";
import { describeError, toError, type BuildError } from "../workspace/errors";
import { IN_PACKAGE, SOURCE_FILE, type Host } from "../workspace/host";
import { Memory } from "../workspace/memory";
import type { PluginOptions } from "../workspace/options";
import { Workspace, type Output } from "../workspace/workspace";

export interface GraphOptions {
  resolve(importer: string, dependency: object): { filePath?: string };
}

export interface TransformOptions {
  type: string;
  platform?: string;
  dev: boolean;
  customTransformOptions?: object;
}

/** A generated line and column, then perhaps the source's and a name. Lines start at 1. */
type Segment = [number, number, number?, number?, string?];

interface Result {
  output: { data: { map?: unknown; functionMap?: unknown } }[];
  getSource(): Buffer;
}

export type Transform = (text?: Buffer) => Promise<Result>;

export interface Project {
  bundler: object;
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

  private memoryFor(
    { bundler, root, options }: Project,
    { platform, dev, customTransformOptions }: TransformOptions,
  ): Memory {
    if (this.memory) return this.memory;
    const workspace = cached(
      cached(workspaces, bundler, () => new Map()),
      JSON.stringify([platform, dev, customTransformOptions]),
      () => new Workspace({ root, skipping: "none" }, options),
    );
    workspace.invalidate();
    return (this.memory = new Memory(workspace, this));
  }

  async transform(project: Project, fileName: string, options: TransformOptions, theirs: Transform): Promise<Result> {
    if (!SOURCE_FILE.test(fileName) || IN_PACKAGE.test(fileName)) return theirs();
    const source = fs.readFileSync(fileName);
    const result = await this.memoryFor(project, options).transform(fileName, source.toString());
    const { output, errors, warnings } = result;
    for (const warning of warnings) console.warn(describeError(warning));
    if (errors.length > 0) {
      const { file = fileName, line, column } = errors[0].place ?? {};
      // These fields make Metro show it as an error in the user's code.
      throw Object.assign(printable(errors), { type: "TransformError", filename: file, lineNumber: line, column });
    }
    return output ? mappedBack(await theirs(Buffer.from(output.code)), output, source) : theirs();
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
function printable(errors: BuildError[]): Error {
  const error = toError(errors);
  return Object.assign(error, { stack: error.message });
}

/** Metro's map of a module has one source, and leads to our text. The result is also in its cache, so it is copied. */
function mappedBack(result: Result, output: Output, source: Buffer): Result {
  const ours = new TraceMap(output.map(false));
  const back = (segment: Segment): Segment => {
    const [line, column, sourceLine, sourceColumn = 0, ...name] = segment;
    const traced = sourceLine === undefined ? null : traceSegment(ours, sourceLine - 1, sourceColumn);
    return traced && traced.length !== 1 ? [line, column, traced[2] + 1, traced[3], ...name] : [line, column];
  };
  const parts = result.output.map(({ data, ...rest }) => ({
    ...rest,
    data: Array.isArray(data.map) ? { ...data, map: data.map.map(back), functionMap: null } : data,
  }));
  return { ...result, output: parts, getSource: () => source };
}
