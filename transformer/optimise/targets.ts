// Finds the function behind a call, the read of a getter or the call of a setter.
import { hintedByClass, type Callee } from "../inline/callee";
import { mayHaveFallback } from "../inline/fallback";
import { argumentsOf, calledBy, type Invocation } from "../inline/invocation";
import { canName, mayRewrite, type Site } from "../inline/site";
import { fieldKey, isHintedByPromise, ITERATOR, memberOf, spellingOf } from "../ir/classes";
import type * as IR from "../ir/nodes";
import type { Context } from "./context";
import { exactClassOf, guessClassOf, promisedClassOf } from "./receivers";

export function targetOfInvocation(node: Invocation, site: Site, context: Context): Callee | undefined {
  const { locals, world } = context;
  const called = calledBy(node);
  // A package's own function may run while it loads, when `hooks.ready?.()` finds nothing yet.
  if (world.isChosen && node.kind === "Call" && node.isOptional) return undefined;
  if (context.self) {
    const given = [...(called.kind === "Member" ? [called.object] : []), ...argumentsOf(node)];
    if (!given.some((value) => value.kind !== "Spread" && guessClassOf(value, context))) return undefined;
  }
  const form = node.kind === "Call" ? "method" : node.kind === "Member" ? "get" : "set";
  const isMarked = node.kind !== "Assign" && !!node.marker;
  if (called.kind !== "Member") return locals.calleeOf(called, isMarked);
  if (called.searchFrom) return memberCallee(called.searchFrom, called, form, "class");
  if (called.dispatch) {
    const chosen = memberCallee(called.dispatch.chosen, called, form, "checked");
    return chosen && { ...chosen, guess: called.dispatch.chosen };
  }

  // Outside its class, a private member can only be looked up on an object that vanishes.
  const isPrivate = called.key.kind === "PrivateName" && !canName(called.key, site);
  const found = isPrivate
    ? undefined
    : form === "method"
      ? locals.calleeOf(called, isMarked)
      : world.accessorOf(called, form, isMarked);
  // What the whole program says is asked again below, with all that is known of the function's variables.
  const named = found?.onlyTarget ? undefined : found;
  if (named && named.obstacle?.name !== "unknownCallee") return named;
  if ((node.kind === "Call" && !node.hasReceiver) || fieldKey(called.key) === undefined) return named;

  const isIterator = fieldKey(called.key) === ITERATOR;
  const made = isPrivate ? undefined : exactClassOf(called.object, context);
  // The project's own frozen classes are found by their types above. A package's code has none.
  const byType = made || isPrivate ? undefined : promisedClassOf(called.object, context, !isIterator);
  const exact = made ?? byType;
  const promised = exact && memberCallee(exact, called, form, "checked");
  if (promised && (exact.isFrozen || promised.policy.inline === "always"))
    return { ...promised, isPresent: !!made && !isIterator };
  const only = context.self ? undefined : world.onlyCalleeOf(called, form, (variable) => locals.valueOf(variable));
  // `thing.area?.()` gives undefined where the member is missing.
  if (only && !(only.onlyTarget?.home && node.kind === "Call" && node.isOptional)) {
    const standIn = world.checks && guessClassOf(called.object, context);
    return standIn && memberCallee(standIn, called, form, "checked")?.body === only.body ? { ...only, standIn } : only;
  }
  const guess = site.mayGuess ? guessClassOf(called.object, context) : undefined;
  const guessed = guess && memberCallee(guess, called, form, "checked");
  return guessed ? { ...guessed, guess } : named;
}

/** For a call in a plan's hot code whose target is not known, or was guessed in vain. */
export function likelyTargetOf(
  node: Invocation,
  target: Callee | undefined,
  site: Site,
  context: Context,
): Callee | undefined {
  const { world, wagers, locals } = context;
  const { jit, testsMethods } = world.settings.planned ?? {};
  // With no JIT the test costs about as much as one call, so only a race can tell. But a callback is called many times.
  const mayPay = (): boolean =>
    !!jit ||
    (node.kind === "Call" &&
      runsListedMethod(node, site, context) &&
      (!!testsMethods || node.args.some(({ kind }) => kind === "Function")));
  const isHot = site.isPlanned && !site.isCold && !context.self && mayPay();
  const hasRoom = site.room === "statements" && site.mayGuess && mayRewrite(site) && !site.worklet;
  if (!isHot || !hasRoom || !mayHaveFallback(node)) return undefined;
  const isOpen = target?.guess
    ? !!wagers.banOnVanishing({ key: wagers.trailTo(site.lineage.trail, node), unit: site.unit })
    : !target && !locals.mayBeRecord(node.callee.object);
  const callee = isOpen ? world.likelyCalleeOf(node, (variable) => locals.valueOf(variable)) : undefined;
  return callee?.policy.inline === "always" || callee?.body?.isGenerator ? undefined : callee;
}

/** Whether the plan says that it runs a method of the program, so that `list.forEach(visit)` is most likely not an array's. */
export function runsListedMethod(node: IR.Call, site: Site, { world }: Context): boolean {
  const listed = site.isPlanned && !node.marker && world.listedCall(node);
  return !!listed && !!listed.method;
}

function memberCallee(
  known: IR.KnownClass,
  { key }: IR.Member,
  form: "method" | "get" | "set",
  receiver: Callee["receiver"],
): Callee | undefined {
  const name = fieldKey(key);
  const found = name === undefined ? undefined : memberOf(known, name);
  const body = found?.[form];
  if (!found || !body) return undefined;
  const callee: Callee = {
    name: key.kind === "PrivateName" ? key.name : spellingOf(name as string),
    policy: body.policy ?? {},
    body,
    declaration: body.origin,
    home: found.home,
    isOfFrozenClass: known.isFrozen,
    isInstalled: found.home.isInstalled,
    receiver,
  };
  return hintedByClass(callee, isHintedByPromise(known));
}
