// What `tune` says at its end.
import type { Promises } from "../../../plan-file";
import { ranked, type Heat } from "../profile/heat";
import { counted } from "../reporter";
import type { Build } from "./builds";
import { hasPromises } from "./candidates";

const SHOWN_COSTS = 6;
const WORTH_BUNDLING = 0.1;

export function describeSize(build: Build, plain: Build): string {
  const growth = build.size - plain.size;
  const change = `${(Math.abs(growth) / 1000).toFixed(1)} kB (${((100 * Math.abs(growth)) / plain.size).toFixed(1)}%)`;
  return `The plan optimises ${counted(build.plan.hot.length, "function")}, and ${growth < 0 ? "saves" : "adds"} ${change} of JavaScript.`;
}

export function describePromises(promises: Promises, isChecked: boolean): string[] {
  if (!hasPromises(promises)) return ["It makes no promise."];
  const { trust, wholeProgram, frozen = [], packages = [] } = promises;
  return [
    `By committing it you promise the following. ${isChecked ? "The command passed with each checked, in hot loops by sampling, but other inputs may break them" : "They come from the earlier plan"}:`,
    ...(trust
      ? [`  trust: "types"  Values are what their types say: no getter for a field, no null, no hole in an array.`]
      : []),
    ...(wholeProgram
      ? [
          "  wholeProgram    No code outside the project and its listed packages extends, replaces or imitates their members.",
        ]
      : []),
    ...(frozen.length > 0 ? ["  frozen          Nothing overrides, replaces or stands in for a member of:"] : []),
    ...frozen.map((entry) => `                    ${entry}`),
    ...packages.map((name) => `  packages        The program runs with the very '${name}' that it was built with.`),
    "Run your tests once on a build with --verify, which makes every check.",
  ];
}

/** For packages that the host leaves on disk. */
export function describeUnbundled({ packages }: Heat, names: string[]): string[] {
  return ranked(packages)
    .filter(([name, share]) => names.includes(name) && share >= WORTH_BUNDLING)
    .map(
      ([name, share]) =>
        `${(share * 100).toFixed(0)}% of the time is inside '${name}'. To optimise its own functions, bundle it with our plugin and give that command to --build.`,
    );
}

export function describeCosts(heat: Heat, title: string): string[] {
  const own = [...heat.own].map(([{ entry }, share]) => [entry, share] as const);
  const costs = ranked(new Map([...own, ...heat.elsewhere])).slice(0, SHOWN_COSTS);
  return [title, ...costs.map(([name, share]) => `  ${(share * 100).toFixed(1).padStart(5)}%  ${name}`)];
}
