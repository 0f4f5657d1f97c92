// The explanation as it is printed in a terminal.
import { styleText } from "node:util";
import type { ExplainedCall } from "../../../session";
import { counted } from "../reporter";

export const NO_CALLS = "No calls were considered. Mark a function or a call /* @inline always */, or try --auto.";

export function tally(calls: ExplainedCall[]): string {
  const inlined = calls.filter(({ outcome }) => outcome === "inlined").length;
  return `${counted(calls.length, "call")}: ${inlined} inlined, ${calls.length - inlined} kept.`;
}

export function renderText(files: { name: string; calls: ExplainedCall[] }[], isColourful: boolean): string {
  if (files.length === 0) return NO_CALLS;
  const paint = (colour: "cyan" | "green" | "yellow", text: string): string =>
    isColourful ? styleText(colour, text) : text;

  const lines = files.flatMap(({ name, calls }) =>
    calls.flatMap(({ line, column, outcome, callee, reason, became }, index) => {
      const verdict = paint(outcome === "inlined" ? "green" : "yellow", outcome);
      const heading = `${paint("cyan", `${name}:${line}:${column}`)} ${verdict} ${callee}: ${reason}`;
      // Calls in one statement share its code, which is shown once, after the last of them.
      const isShownLater = calls[index + 1]?.became === became;
      return became && !isShownLater ? [heading, became.replace(/^/gm, "    "), ""] : [heading];
    }),
  );
  return [...lines, tally(files.flatMap(({ calls }) => calls))].join("\n");
}
