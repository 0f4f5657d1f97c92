// In esbuild and Bun the first plugin to load a file has it alone. To take the text that another plugin makes, we call
// that plugin's `onLoad` from ours.
import { cached } from "../../memo";
import { NAME, type Unknown } from "../workspace/host";

/** What to check when no file reaches us. */
export const LOAD_FIRST =
  "it is listed before any plugin that loads your source files, and that the entry points lead to them";

export interface Loaded {
  contents?: string | Uint8Array;
  loader?: string;
  errors?: unknown[];
}

interface Hook<Result> {
  filter: RegExp;
  namespace?: string;
  callback(request: object): Result | null | undefined | Promise<Result | null | undefined>;
  plugin: string;
}

interface Hooks {
  onLoad: Hook<Loaded>[];
  onResolve: Hook<{ path?: string; namespace?: string; external?: boolean }>[];
}

type Register = (filter: { filter: RegExp }, callback: never) => unknown;
type Builder = Record<keyof Hooks, Register> & { initialOptions?: object; config?: object };

export interface Neighbour {
  name: string;
  setup(build: never): unknown;
}

/** By a build's options. One plugin object may serve several builds. */
const recordings = new WeakMap<object, Hooks>();
const recorded = new WeakSet<Neighbour>();

function recording(build: Builder, plugin: string, hooks: Hooks, passesOn: boolean): never {
  const recorder =
    (name: keyof Hooks): Register =>
    (filter, callback) => {
      hooks[name].push({ ...filter, callback, plugin });
      return passesOn ? build[name](filter, callback) : undefined;
    };
  const ignored = passesOn ? {} : { onStart() {}, onEnd() {}, onDispose() {}, onBeforeParse() {} };
  return { ...build, ...ignored, onLoad: recorder("onLoad"), onResolve: recorder("onResolve") } as never;
}

async function firstAnswer<Result>(
  hooks: Hook<Result>[],
  request: { path: string },
  isAnswer: (result: Result) => boolean,
): Promise<(Result & { pluginName: string }) | undefined> {
  for (const { filter, namespace, callback, plugin } of hooks) {
    if ((namespace && namespace !== "file") || request.path.search(filter) < 0) continue;
    const result = await callback(request);
    if (result && isAnswer(result)) return { pluginName: plugin, ...result };
  }
  return undefined;
}

function hasLoaded({ contents, errors }: Loaded): boolean {
  return contents !== undefined || !!errors?.length;
}

export class Neighbours {
  private readonly before: Neighbour[];
  private readonly later: Hooks = { onLoad: [], onResolve: [] };
  private earlier: Promise<Hooks> | undefined;
  private readonly loads = new Map<string, Promise<Loaded | undefined>>();

  /** Call it from `setup`, while the later plugins have yet to have theirs. */
  constructor(
    private readonly build: Builder,
    plugins: Neighbour[],
  ) {
    const turn = plugins.findIndex(({ name }) => name === NAME);
    this.before = plugins.slice(0, Math.max(turn, 0));
    recordings.set(build.initialOptions ?? build.config ?? build, this.later);
    for (const plugin of plugins.slice(turn + 1)) {
      if (recorded.has(plugin) || plugin.name === NAME) continue;
      recorded.add(plugin);
      const { setup, name } = plugin;
      Reflect.set(plugin, "setup", (given: Builder) => {
        const hooks = recordings.get(given.initialOptions ?? given.config ?? given);
        return setup.call(plugin, hooks ? recording(given, name, hooks, true) : (given as never));
      });
    }
  }

  startBuild(): void {
    this.loads.clear();
  }

  /** The earlier plugins were set up before we could listen, so they are set up once more, to no effect. */
  private get earlierHooks(): Promise<Hooks> {
    return (this.earlier ??= (async () => {
      const hooks: Hooks = { onLoad: [], onResolve: [] };
      const { initialOptions, config } = this.build;
      const build = { ...this.build, initialOptions: { ...initialOptions }, config: { ...config } };
      for (const plugin of this.before) await plugin.setup(recording(build, plugin.name, hooks, false));
      return hooks;
    })());
  }

  /** What the plugins after ours would load for the file. Each is asked once in a build. */
  load(request: { path: string }): Promise<Loaded | undefined> {
    return cached(this.loads, request.path, () => firstAnswer(this.later.onLoad, request, hasLoaded));
  }

  /** The same as text, for a callee. Undefined if no plugin loads it. */
  async read(request: { path: string }): Promise<string | Unknown | undefined> {
    try {
      const rival = await firstAnswer((await this.earlierHooks).onLoad, request, hasLoaded);
      if (rival) return { why: `the plugin '${rival.pluginName}' loads its file first; list ts-inlinable before it` };
      const loaded = await this.load(request);
      return loaded && (codeOf(loaded) ?? { why: "another plugin loads its file as something other than code" });
    } catch {
      return { why: "another plugin fails to load its file" };
    }
  }

  /** For a host that does not let us ask its resolver. */
  async resolve(request: {
    path: string;
  }): Promise<{ path?: string; namespace?: string; external?: boolean } | undefined> {
    const hooks = [...(await this.earlierHooks).onResolve, ...this.later.onResolve];
    return firstAnswer(hooks, request, ({ path, external }) => !!path || !!external);
  }
}

export function isCode(loader: string): boolean {
  return /^([jt]sx?|default)$/.test(loader);
}

export function codeOf({ contents, loader = "js" }: Loaded): string | undefined {
  return contents !== undefined && isCode(loader) ? Buffer.from(contents).toString() : undefined;
}
