// What the tools that run after us match by shape. Our output is right only if it is right after them.
import type { Rule } from "../ir/nodes";

/** A function that React Compiler memoises, and whose hooks Fast Refresh counts. */
export const COMPONENT: Rule = {
  noun: "a component or a hook",
  readers: "React's tools",
  staysCall: true,
  staysAsWritten: true,
};

/** Solid reads each expression again when a signal changes, and Vue and Qwik tell a slot or a signal by its form. */
export const JSX: Rule = { noun: "JSX", readers: "JSX compilers", staysCall: true, staysAsWritten: true };

/** It is sent to another thread as text, with the values that the names in it had when it was made. */
export const WORKLET: Rule = { noun: "a worklet", readers: "Babel's plugins" };

/** One with a directive such as "use server", or that is passed to Qwik's `component$`. */
export const EXTRACTED: Rule = {
  noun: "a function that is moved to another module",
  readers: "frameworks",
  staysCall: true,
  staysAsWritten: true,
};

/** It uses nothing outside itself, and goes to a page or a worker as text. A frozen class's method may use more. */
export const SENT: Rule = {
  noun: "a function that is sent as text",
  readers: "pages and workers",
  staysAsWritten: true,
};

/** Angular evaluates its arguments while it builds, and knows `size = input(0)` by the call. */
export const DECORATOR: Rule = { noun: "a decorator or its class's field", readers: "compilers", staysAsWritten: true };

function names(list: string): string[] {
  return list.split(" ");
}

// React

export const HOOK_NAME = /^use[A-Z0-9]/;
export const COMPONENT_NAME = /^[A-Z]/;
/** React Compiler takes the function that is passed to one of these for a component. */
export const WRAPS_COMPONENT = /^(React\.)?(memo|forwardRef)$/;
export const ASKS_FOR_MEMO = /^use (memo|forget|memo if\(.*\))$/;
export const DECLINES_MEMO = /^use no (memo|forget)$/;

// JSX

/** Solid's `ref={element}` and Vue's `v-model={text}` assign to their operand. */
export const ASSIGNING_ATTRIBUTE = /^(ref$|v-?[mM]odel)/;
/** Solid's `use:tooltip` calls the variable `tooltip`. */
export const DIRECTIVE_NAMESPACE = "use";

// Worklets

export const WORKLET_DIRECTIVE = "worklet";

/** The methods of a class or an object that has one of these members are worklets. */
export const MARKS_WORKLETS = /^__worklet(Class|ContextObject)$/;

const GESTURES = names("Tap Pan Pinch Rotation Fling LongPress Native Manual Hover");

function from(index: number, list: string): [string, number][] {
  return names(list).map((name) => [name, index]);
}

/** A function that is passed to one of these becomes a worklet: from this argument on, or in an object anywhere. */
export const MAKES_WORKLETS = new Map([
  ...from(0, "useFrameCallback useAnimatedStyle useAnimatedProps useAnimatedScrollHandler useAnimatedReaction"),
  ...from(0, "useDerivedValue useHandler useAnimatedGestureHandler useWorkletCallback createAnimatedPropAdapter"),
  ...from(0, GESTURES.map((gesture) => `use${gesture}Gesture`).join(" ")),
  ...from(0, "runOnUI runOnUISync runOnUIAsync scheduleOnUI executeOnUIRuntimeSync registerCustomSerializable"),
  ...from(1, "runOnRuntime runOnRuntimeSync runOnRuntimeAsync runOnRuntimeSyncWithId runOnRuntimeAsyncWithId"),
  ...from(1, "scheduleOnRuntime scheduleOnRuntimeWithId createWorkletRuntime withDecay"),
  ...from(2, "withTiming withSpring createShareable"),
  ...from(3, "withRepeat"),
]);

/** So does one that is passed anywhere along a chain of calls that starts at one of these. */
export const STARTS_WORKLET_CHAIN = new Set(["Gesture", "SharedTransition"]);

/** And so does the callback of a layout animation, as in `FadeIn.duration(300).withCallback(done)`. */
export const ANIMATION_CALLBACK = "withCallback";

// Functions that are sent as text

/** Playwright's, Puppeteer's, WebDriver's and workerpool's, and the ways to get a function's text. */
export const SENDS_FUNCTION = new Set([
  ...names("evaluate evaluateAll evaluateHandle evaluateOnNewDocument $eval $$eval waitForFunction addInitScript"),
  ...names("execute executeAsync executeScript executeAsyncScript exec String toString"),
]);

// Modules

/** The packages whose functions with a name that ends in `$` are given a function to extract. */
export const EXTRACTING_PACKAGE = /qwik/;

/** "use client", "use server", "use cache", "use dom" and their kin: the code goes to another module or machine. */
export function isBoundary(directive: string): boolean {
  return /^use (?!strict$|asm$)/.test(directive) && !ASKS_FOR_MEMO.test(directive) && !DECLINES_MEMO.test(directive);
}

/** A router drops these from the browser's bundle, along with what only they use. */
export const SERVER_EXPORT =
  /^(loader|action|actions|load|headers|middleware|get(ServerSide|Static)\w+|generate[A-Z]\w+)$/;

// Build flags

/** Besides globals, a bundler can decide imports such as esm-env's `DEV` and React Native's `Platform.OS`. */
export const IMPORTED_FLAG = /^_*(DEV|PROD|DEBUG|BROWSER|SSR|dev|browser|is(Dev|Prod|Server|Browser)\w*|Platform)_*$/;

/** Metro keeps only one value of `Platform.select({ ... })`, and the others never run. */
export const SELECTS_BY_PLATFORM = "Platform.select";

// Calls that are compiled where they stand

/** A test runner moves these to the top of their block or their file, above the imports. */
export const HOISTED_CALL = /^(jest|vi)\.(mock|unmock|deepUnmock|hoisted|(en|dis)ableAutomock)$/;
export const SVELTE_RUNE = /^\$(state|derived|effect|props|bindable|inspect|host)$/;
export const VUE_MACRO = /^(define(Props|Emits|Model|Expose|Options|Slots)|withDefaults)$/;
/** Packages whose calls a transformer replaces. Those in the tsconfig's "plugins" count too. */
export const TRANSFORMED_PACKAGES = ["typia"];
