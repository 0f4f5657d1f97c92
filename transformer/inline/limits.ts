/** How many expansions may stand inside one another. TypeScript's emitter runs out of stack not far above twice this. */
export const MAX_DEPTH = 64;
/** How many nodes of syntax one call in the source may grow into. A line of arithmetic is about ten. */
export const MAX_SIZE = 100_000;
/** The same for a call that nobody demanded, even under `auto: "all"`. */
export const MAX_OPTIONAL_SIZE = 4_000;
