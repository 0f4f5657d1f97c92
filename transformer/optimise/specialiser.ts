// Makes a copy of a `@specialize` function for each set of callbacks and constants that it is given.
//
// A copy for constants and top-level functions is a function of the module, which all such calls share. Any other
// stands where the call did, beside its callbacks. They then keep their identity and their live variables:
//
//   walk(tree, (node) => count++);        const visit = (node) => count++;       goes if it is only called
//                                         const walkCopy = (tree) => { count++; for (...) walkCopy(child); };
//                                         walkCopy(tree);
import { summaryOfCallee, type Callee } from "../inline/callee";
import { instantiate } from "../inline/instantiate";
import { Refusal } from "../inline/refusal";
import { topLevelSite, type Lineage, type Site } from "../inline/site";
import { dynamicScopeReason } from "../inline/summary";
import { call, declare, declareFunction, hoistedVariable, inlined, literal, reference } from "../ir/build";
import { freshCopy } from "../ir/copy";
import type * as IR from "../ir/nodes";
import { boundVariables, walk } from "../ir/traverse";
import { temporary, type Module, type Variable } from "../ir/variables";
import { because, type Reason } from "../reasons";

import { ts } from "../typescript";
import { isSameValue, knownArguments, type Knowledge, type KnownArgument } from "./known-arguments";
import { staysWithinOneFunction } from "./self-contained";
import type { Wager, Wagers } from "./wagers";

/** Of one function, in one file. */
const MOST_COPIES = 32;
/** In nodes. */
const LARGEST_COPIED = 4_000;
/** How many copies may be declared inside one another. Each holds its callbacks' copies again, so the size multiplies. */
const DEEPEST_HOME = 3;

/** A place where copies are declared. */
interface Home {
  site: Site;
  /** The variable that holds each local callback there. */
  callbacks: Map<IR.FunctionNode, Variable>;
  /** The function whose call opened it. */
  opener?: IR.FunctionNode;
  /** It is in a function that uses nothing outside itself. */
  isEnclosed?: boolean;
  /** Set if a closure that the copies make may keep more alive than the original's would. */
  wager?: Wager;
}

interface Copy {
  original: IR.FunctionNode;
  known: KnownArgument[];
  home: Home;
  variable: Variable;
  value: IR.FunctionNode;
}

export interface Specialisation {
  replacement: IR.Expression;
  reason: Reason;
}

/** Expands the calls in a new copy. */
type Visit = (copy: IR.FunctionNode, site: Site) => void;

const NOTHING_KNOWN = because(
  "nothingKnown",
  "not specialised: it is given no constant or known function that a copy could hold on to",
);

export class Specialiser {
  private readonly copies: Copy[] = [];
  private readonly frames = new WeakSet<Callee>();
  private readonly top: Home;
  /** Library code that serves clients of every `optimize` shares no copy with the rest. */
  private readonly publishedTop: Home;
  private readonly declared = new Set<Copy>();
  /** The home of the copy that is being made. */
  private current: Home | undefined;

  constructor(
    private readonly module: Module,
    private readonly context: Knowledge & { wagers: Wagers },
  ) {
    const site = topLevelSite(module, module.root);
    this.top = { site, callbacks: new Map() };
    this.publishedTop = { site: { ...site, isInPublishedCopy: true }, callbacks: new Map() };
  }

  get hasCopies(): boolean {
    return this.copies.length > 0;
  }

  /** The declarations of the module's copies that have been made since the last time. */
  takeDeclarations(): IR.FunctionDeclaration[] {
    const fresh = this.copies.filter((copy) => !copy.home.opener && !this.declared.has(copy));
    for (const copy of fresh) this.declared.add(copy);
    return fresh.map(({ variable, value }) => declareFunction(variable, value));
  }

  /** What stands for the call, or why it stays. */
  specialise(node: IR.Call, callee: Callee, site: Site, visit: Visit): Specialisation | Reason {
    const made = this.copies.length;
    try {
      const obstacle = obstacleToCopying(callee, site, this.context);
      if (obstacle) throw new Refusal(obstacle);
      const known = this.argumentsOf(node, callee, site);
      if (known.length === 0) return NOTHING_KNOWN;
      const names = known.map(({ parameter }) => `'${parameter.name}'`).join(", ");
      return {
        replacement: this.replace(node, callee, known, site, visit),
        reason: because("specialized", `specialised: it calls a copy that has ${names} built in`),
      };
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      // The copies that were made for its sake may call it.
      this.copies.length = made;
      return { ...error.reason, text: `not specialised: ${error.reason.text}` };
    }
  }

  private argumentsOf(node: IR.Call, callee: Callee, { lineage }: Site): KnownArgument[] {
    const body = callee.body as IR.FunctionNode;
    const isRecursive = lineage.frames.some((frame) => this.frames.has(frame) && frame.body?.origin === body.origin);
    // A closure that the function makes for its own recursion is another at each level.
    const isOwn = ({ origin }: IR.FunctionNode): boolean =>
      !!ts.findAncestor(origin?.parent, (outer) => outer === body.origin);
    const known = knownArguments(node, body, this.context, isRecursive).filter(
      (each) => each.kind !== "local" || !isOwn(each.body),
    );
    if (!isRecursive) return known;
    // So may be one from a function that it calls and, once the copy has been simplified, a constant.
    return known.filter((each) =>
      each.kind === "local" ? this.current?.callbacks.has(each.body) : each.kind !== "constant" || this.current,
    );
  }

  private replace(node: IR.Call, callee: Callee, known: KnownArgument[], site: Site, visit: Visit): IR.Expression {
    const callTo = (home: Home): IR.Call => {
      const { variable } = this.copyIn(home, node, callee, known, site, visit);
      const args = node.args.filter((_, index) => !known.some((each) => each.index === index));
      return { ...call(reference(variable), args), origin: node.origin, wager: node.wager };
    };
    const locals = known.filter((each) => each.kind === "local");
    const isTopLevel = !!callee.variable?.module || !!callee.isFromPackage;
    // A function of the top level that only calls itself uses nothing outside itself either.
    const isEnclosed = this.current
      ? this.current.isEnclosed
      : site.lineage.frames.length === 0 && staysWithinOneFunction(node.origin, callee.body?.origin, this.module);
    if (isTopLevel && locals.length === 0 && !isEnclosed)
      return callTo(site.isInPublishedCopy ? this.publishedTop : this.top);
    const { current } = this;
    const isAtHand = !!current && locals.every(({ body }) => current.callbacks.has(body));
    if (isAtHand && (isTopLevel || current.opener === callee.body)) return callTo(current);

    const home = this.openHome(node, callee, locals, site);
    const statements: IR.Statement[] = [];
    for (const { body, value, parameter } of locals) {
      if (home.callbacks.has(body)) continue;
      const traits = { initializer: value, isCaptured: true, isCallback: value.kind === "Function" };
      const variable = temporary(parameter.name, traits);
      home.callbacks.set(body, variable);
      statements.push(declare(variable, value));
    }
    const result = callTo(home);
    for (const copy of this.copies) if (copy.home === home) statements.push(declare(copy.variable, copy.value));
    return inlined(statements, result);
  }

  private openHome(node: IR.Call, callee: Callee, locals: KnownArgument[], site: Site): Home {
    const { wagers } = this.context;
    if (site.room !== "statements" || !site.mayGuess)
      throw new Refusal(because("unsupportedPosition", "there is no room for a copy in this position"));
    if (site.lineage.frames.filter((frame) => this.frames.has(frame)).length >= DEEPEST_HOME)
      throw new Refusal(because("tooDeep", `its copy would stand inside ${DEEPEST_HOME} others`));
    const key = `${wagers.trailTo(site.lineage.trail, node)} copy`;
    const ban = wagers.banOn(key);
    if (ban) throw new Refusal(ban);
    // Closures that can see a callback keep the caller's variables alive as it is.
    const wager = locals.some(({ parameter }) => parameter.isCaptured) ? undefined : { key, unit: site.unit };
    const isEnclosed = staysWithinOneFunction(node.origin, callee.body?.origin, this.module);
    return { site, callbacks: new Map(), opener: callee.body, wager, isEnclosed };
  }

  private copyIn(home: Home, node: IR.Call, callee: Callee, known: KnownArgument[], from: Site, visit: Visit): Copy {
    const original = callee.body as IR.FunctionNode;
    const others = this.copies.filter((copy) => copy.original === original);
    const isSame = (each: KnownArgument, place: number): boolean =>
      each.index === known[place].index && isSameValue(each, known[place]);
    const same = others.find(
      (copy) => copy.home === home && copy.known.length === known.length && copy.known.every(isSame),
    );
    if (same) return same;
    if (others.length >= MOST_COPIES)
      throw new Refusal(because("tooManyCopies", `this file has reached the limit of ${MOST_COPIES} copies of it`));
    if (original.isStrict !== home.site.isStrict)
      throw new Refusal(because("needsOwnFrame", "only one of it and the caller is in strict mode"));

    const name = `${callee.name}Copy`;
    const variable = home.opener ? temporary(name, { isCaptured: true, isFixed: true }) : hoistedVariable(name);
    // Only what we introduced moves to the top level.
    if (home.isEnclosed) variable.isIntroduced = false;
    const copy: Copy = { original, known, home, variable, value: copyWith(original, known, home) };
    this.copies.push(copy);

    const frame = { ...callee };
    this.frames.add(frame);
    const frames = from.lineage.frames.filter((each) => !!home.opener || this.frames.has(each));
    const trail = `${this.context.wagers.trailTo(from.lineage.trail, node)} copy`;
    const lineage: Lineage = { frames: [...frames, frame], trail, optional: home.wager };
    const outer = this.current;
    this.current = home;
    try {
      visit(copy.value, {
        ...home.site,
        lineage,
        depth: from.depth + 1,
        isCold: false,
        unit: home.site.unit ?? original,
      });
    } finally {
      this.current = outer;
    }
    const unreachable = this.context.world.obstacleIn(copy.value, home.site);
    if (unreachable) throw new Refusal(unreachable);
    return copy;
  }
}

/** The function without the known parameters, which become constants of its body or the callbacks of its home. */
function copyWith(original: IR.FunctionNode, known: KnownArgument[], home: Home): IR.FunctionNode {
  const copy = instantiate(original);
  const renamed = new Map<Variable, Variable>();
  const hinted = new Set<Variable>();
  const constants: IR.Statement[] = [];
  for (const each of known) {
    const [parameter] = boundVariables(copy.parameters[each.index]);
    const held = each.kind === "local" ? home.callbacks.get(each.body) : undefined;
    // A function literal is inlined as any callback is. A function with a name of its own needs a hint.
    if ("body" in each && !held?.isCallback && !each.body.policy?.inline) hinted.add(parameter);
    if (held) {
      renamed.set(parameter, held);
      continue;
    }
    const value = each.kind === "constant" ? literal(each.value.value) : freshCopy(each.value);
    constants.push(declare(Object.assign(parameter, { kind: "const", initializer: value }), value));
  }
  copy.parameters = copy.parameters.filter((_, index) => !known.some((each) => each.index === index));
  walk(copy, (node) => {
    if (node.kind === "Call" && node.callee.kind === "Identifier" && hinted.has(node.callee.variable))
      node.marker ??= "optimized";
    if (node.kind === "Identifier") node.variable = renamed.get(node.variable) ?? node.variable;
    if (node.kind === "Function" && node !== copy) node.wager = home.wager;
  });
  // An arrow shares the `this` of its callbacks. For older targets an async one reads `this` even before `super()`.
  const form = home.opener && !copy.isAsync && !copy.isGenerator ? "arrow" : "function";
  const body = [...constants, ...copy.body];
  return {
    ...copy,
    form,
    body,
    name: undefined,
    self: undefined,
    policy: undefined,
    wager: undefined,
    isSpecialised: true,
  };
}

function obstacleToCopying(callee: Callee, site: Site, { world }: Knowledge): Reason | undefined {
  const { optimize } = world.settings;
  const { body } = callee;
  if (optimize !== "speed") return because("notOptimizing", `'optimize' is "${optimize}"`);
  if (callee.obstacle || !body) return callee.obstacle;
  if (callee.isEarly) return because("reassigned", "the call may run before the function is defined");
  if (site.dynamicScope) return dynamicScopeReason(site.dynamicScope, "the caller");
  const { frameObstacle, copyObstacle, fileObstacle, free, size } = summaryOfCallee(callee);
  if (callee.receiver || body.receiver || free.some(({ node }) => node.variable.name === "this"))
    return because("needsOwnFrame", "it uses 'this', or is called as a method");
  if (size > LARGEST_COPIED)
    return because("tooLarge", `its ${size} nodes are over the limit of ${LARGEST_COPIED} for a copy`);
  // A copy has a frame of its own to suspend, but other `arguments`, and it is not the function that its own name means.
  return (
    (body.isAsync && !body.self ? undefined : frameObstacle) ??
    copyObstacle ??
    (body.origin?.getSourceFile() === site.file ? undefined : fileObstacle)
  );
}
