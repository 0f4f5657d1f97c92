// The order of tune's trials, with builds and times that are made up.
import { expect, it } from "vitest";
import { OutOfTime } from "../../transformer/hosts/cli/tune/command";
import { Trials } from "../../transformer/hosts/cli/tune/search";
import { EMPTY_PLAN } from "../../transformer/plan-file";

const HOT = "main.ts#kernel";
const nameOf = ({ hot, promises }) =>
  [hot.length > 0 && "hot", promises.frozen?.length && "frozen", promises.trust && "trust"].filter(Boolean).join(" ");

/** `seconds` has the times of each build's runs, which repeat. Gives the name of the best build. */
async function search(seconds, { endsUnderVerify = true } = {}) {
  const build = (plan, verify) => {
    const planFile = verify ? "verify" : nameOf(plan);
    return { plan, lean: plan, planFile, outputs: new Map([["main.js", planFile]]), size: 1, errors: [] };
  };
  const survey = { classes: ["./main.ts#Vec"], packages: [], callees: [] };
  const builds = { build, install() {}, settings: {}, session: { surveyAround: () => survey } };
  const counts = new Map();
  const run = async (name) => {
    if (name === "verify" && !endsUnderVerify) throw new OutOfTime();
    const times = seconds[name] ?? [10];
    const count = counts.get(name) ?? 0;
    counts.set(name, count + 1);
    return { seconds: times[count % times.length], output: "" };
  };
  const plain = build(EMPTY_PLAN, false);
  const trials = new Trials({
    builds,
    command: { run },
    plain,
    expected: "",
    jit: true,
    lastStart: Infinity,
    say() {},
  });
  await trials.run(new Map([[HOT, 1]]), true, undefined);
  return nameOf(trials.best.plan);
}

it.each([
  ["drops promises that give nothing", { hot: [5], "hot frozen trust": [5] }, "hot"],
  ["drops one kind that gives nothing", { hot: [8], "hot frozen trust": [5], "hot trust": [5] }, "hot trust"],
  [
    "keeps a kind when the rounds are too noisy to tell",
    { hot: [8], "hot frozen trust": [5], "hot trust": [4.5, 6.5, 4.9, 7, 4.8] },
    "hot frozen trust",
  ],
  ["tries no promise when promises lose", { hot: [8], "hot frozen trust": [11] }, "hot"],
])("%s", async (_name, seconds, best) => {
  expect(await search(seconds)).toBe(best);
});

it("goes on with no promise when the run under verify takes too long", async () => {
  expect(await search({ hot: [8], "hot frozen trust": [5] }, { endsUnderVerify: false })).toBe("hot");
});
