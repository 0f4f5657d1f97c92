import { closest } from "fastest-levenshtein";

/** The choice that `text` is most likely a misspelling of. */
export function nearest(text: string, choices: readonly string[]): string {
  const lowered = choices.map((choice) => choice.toLowerCase());
  return choices[lowered.indexOf(closest(text.toLowerCase(), lowered))];
}
