// A package with a hot function, a cold one and private state, and a program that uses it.
export const plan = (hot: string[], callees: string[] = []): object => ({
  version: 1,
  hot,
  callees,
  promises: { packages: ["lib"] },
});

export const SUMS = `/*! Copyright the authors of lib */
import { twice } from "./twice.js";
export { next } from "./twice.js";
function checked(x) {
  if (x < 0) throw new RangeError("negative input");
  return x;
}
export function hot(n) {
  let sum = 0;
  for (let hotIndex = 0; hotIndex < n; hotIndex++) sum += checked(hotIndex) + twice(hotIndex);
  return sum;
}
export function cold(n) {
  let sum = new.target ? 1 : 0;
  for (let coldIndex = 0; coldIndex < n; coldIndex++) sum += checked(coldIndex);
  return sum;
}
export class Unused { name() { return "shaken out"; } }
const spare = /* @__PURE__ */ new Unused();
export function unused() { for (;;) checked(spare.name()); }
`;
export const TWICE = `let calls = 0;
const log = [];
export function twice(x) { calls++; return 2 * x; }
export function next(step) { log.push(step); return (calls += step) + log.length; }
`;
export const MAIN = `import { hot, cold, next } from "lib";
export function run() { for (const input of new Set([1, 2])) console.log(hot(4), cold(3), next(input)); }
run();
`;
export const PLAN = plan(["src/main.ts#run", "lib/index.js#hot"], ["lib/twice.js#twice", "lib/twice.js#next"]);

/** Which of the calls are still made. */
export const callsIn = (bundle: string): string[] =>
  ["checked(hotIndex", "twice(hotIndex", "checked(coldIndex", "next(input"].filter((call) =>
    bundle.replaceAll(")(", "(").includes(call),
  );
