// What a function may call where no type says so, as in plain JavaScript and in packages. These are guesses for a plan:
// the optimiser proves each call for itself.
import type TS from "typescript";
import type * as IR from "../../ir/nodes";
import { staticKey, walk } from "../../ir/traverse";
import { peek } from "../model/look-up";
import { isThing, type Scope, type Value } from "../model/values";
import type { Project } from "../project";
import { entryAround, namedFunctionsIn, type NamedFunction } from "./names";

/** The entries of the functions that were seen to run. */
export interface Seen {
  ran: ReadonlySet<string>;
  /** Calls were counted, so any other function runs seldom or never. */
  isComplete?: boolean;
}

export interface Guess {
  body: TS.Node;
  /** False for one of several namesakes of which none is known to run. What it calls in turn is not worth a look. */
  isLikely: boolean;
}

export function calledWithoutTypes(project: Project, caller: NamedFunction, { ran, isComplete }: Seen): Guess[] {
  const file = caller.getSourceFile();
  const module = project.installed.fileOf(caller)?.module ?? project.moduleOf(file);
  const root = caller === file ? module.root : module.functions.get(caller);
  if (!root) return [];
  const scope = scopeAround(caller, project);
  const names = namedFunctionsIn(file);
  const [known, keys, followed] = [new Set<TS.Node>(), new Set<string>(), new Set<IR.Node>()];
  walk(root, (node) => {
    if (caller === file && node.kind === "Function" && names.has(node.origin as NamedFunction)) return false;
    if (node.kind === "Call" || node.kind === "New") {
      const bodies = bodiesRunBy(peek(node.callee, scope));
      for (const body of bodies) known.add(body);
      if (bodies.length > 0) followed.add(node.callee);
    }
    // Any read may be a getter's.
    const key = node.kind === "Member" && !followed.has(node) ? staticKey(node.key) : undefined;
    if (key !== undefined) keys.add(key);
    return true;
  });
  const guesses = [...keys].flatMap((key) => {
    const all = project.members.bodiesNamed(key);
    const seen = all.filter((body) => ran.has(entryAround(body, project)));
    return (seen.length > 0 || isComplete ? seen : all).map((body) => ({
      body,
      isLikely: seen.length > 0 || all.length === 1,
    }));
  });
  return [...[...known].map((body) => ({ body, isLikely: true })), ...guesses].filter(({ body }) =>
    namedFunctionsIn(body.getSourceFile()).has(body as NamedFunction),
  );
}

/** A bundled package keeps its names inside a function that ran while it loaded. */
function scopeAround(caller: TS.Node, { installed, models }: Project): Scope {
  const loaded = installed.fileOf(caller);
  for (let node = caller; loaded && node.parent; node = node.parent) {
    const scope = models.ofProgram.madeBy(node)?.code?.scope;
    if (scope) return scope;
  }
  return loaded?.scope ?? models.ofProgram.names;
}

/** A function, or a class's constructor and those of its bases. */
function bodiesRunBy(value: Value | undefined): TS.Node[] {
  const code = isThing(value) ? value.code : undefined;
  return code ? [...(code.body?.origin ? [code.body.origin] : []), ...bodiesRunBy(code.class?.base)] : [];
}
