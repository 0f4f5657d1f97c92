// The order of tune's trials and the test that judges them, with builds and times that are made up.
import { describe, expect, it } from "vitest";
import { OutOfTime } from "../../dist/hosts/cli/tune/command.js";
import { Races } from "../../dist/hosts/cli/tune/race.js";
import { Trials } from "../../dist/hosts/cli/tune/search.js";
import { TrialFailure } from "../../dist/hosts/cli/tune/stage.js";
import { EMPTY_PLAN } from "../../dist/plan-file.js";

const HOT = new Map(Array.from({ length: 16 }, (_, index) => [`main.ts#f${index}`, 1 / (index + 2)]));
const describePlan = ({ hot, calls, testsMethods, recursion, promises }, isCounted) =>
  [
    hot.length > 0 && (hot.length === HOT.size ? "hot" : `hot${hot.length}`),
    promises.wholeProgram && "whole",
    promises.frozen?.length && "frozen",
    promises.trust && "trust",
    testsMethods && "tests",
    recursion,
    isCounted && hot.length > 0 && !calls && "rare",
  ]
    .filter(Boolean)
    .join(" ") || "plain";

function seeded(seed) {
  return () => {
    seed = (seed + 0x6d2b79f5) | 0;
    const mixed = Math.imul(seed ^ (seed >>> 15), seed | 1);
    const more = mixed ^ (mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61));
    return ((more ^ (more >>> 14)) >>> 0) / 2 ** 32;
  };
}

/** `timeOf` gives the time of one run of the build with that name. Gives the name of the best build. */
async function search(timeOf, { random = seeded(1), budget = Infinity, breachOf = () => undefined, ...project } = {}) {
  const { earlier, publishes, wholeProgram, calls, jit } = { wholeProgram: false, jit: true, ...project };
  const nameOf = (plan) => describePlan(plan, !!calls);
  const pastes = calls && { choose: (hot) => ({ hot, calls }), hasRecursion: () => calls[0].endsWith("f0") };
  const build = (plan) => ({ plan, lean: plan, outputs: new Map([["main.js", nameOf(plan)]]), size: 1, errors: [] });
  const survey = { classes: ["./main.ts#Vec"], packages: [], callees: [] };
  const runner = {
    seconds: 10,
    requireToRun() {},
    breachIn: async (plan) => breachOf(nameOf(plan)),
    async time({ plan }) {
      const seconds = timeOf(nameOf(plan));
      if ((budget -= seconds) < 0) throw new OutOfTime();
      return seconds;
    },
  };
  const trials = new Trials({
    workshop: { build, pastes, settings: { wholeProgram }, publishes, survey: () => survey },
    runner,
    races: new Races(random),
    plain: build(EMPTY_PLAN),
    jit,
    secondsLeft: () => budget,
    say() {},
  });
  await trials.run(HOT, true, earlier);
  return nameOf(trials.best.plan);
}

/** `seconds` has the times of each build's runs, which repeat. Any other takes 10. */
function table(seconds) {
  const counts = new Map();
  return (name) => {
    const times = seconds[name] ?? [10];
    if (times === "fails") throw new TrialFailure("It failed.");
    counts.set(name, (counts.get(name) ?? -1) + 1);
    return times[counts.get(name) % times.length];
  };
}

describe("the search", () => {
  const promising = { hot: [8], "hot frozen trust": [5] };
  const OPEN = { wholeProgram: undefined };
  const broken = { text: "main.ts:3: @frozen says that nothing overrides 'Vec.add'" };

  it.each([
    ["drops promises that give nothing", { hot: [5], "hot frozen trust": [5] }, {}, "hot"],
    ["drops one kind that gives nothing", { ...promising, "hot trust": [5] }, {}, "hot trust"],
    [
      "keeps a kind when the rounds are too noisy to tell",
      { ...promising, "hot trust": [4.5, 6.5, 4.9, 7, 4.8] },
      {},
      "hot frozen trust",
    ],
    ["tries no promise when promises lose", { hot: [8], "hot frozen trust": [11] }, {}, "hot"],
    ["tries no promise when promises fail in a race", { hot: [8], "hot frozen trust": "fails" }, {}, "hot"],
    ["tries fewer functions when all of them lose", { hot4: [8] }, {}, "hot4"],
    [
      "keeps the rare calls if they gain",
      { ...promising, "hot frozen trust rare": [4] },
      { calls: ["main.ts#f0 -> add"] },
      "hot frozen trust rare",
    ],
    [
      "keeps tests for likely methods if they gain with no JIT",
      { ...promising, "hot frozen trust tests": [4] },
      { calls: ["main.ts#f0 -> add"], jit: false },
      "hot frozen trust tests",
    ],
    [
      "tries a lesser depth of recursion if the deepest gains nothing",
      { ...promising, "hot frozen trust 2": [4], "hot frozen trust 3": [5.5] },
      { calls: ["main.ts#f0 -> f0"] },
      "hot frozen trust 2",
    ],
    [
      "keeps neither if they do not",
      { ...promising, "hot frozen trust tests": [5], "hot frozen trust rare": [5] },
      { calls: ["main.ts#f0 -> add"], jit: false },
      "hot frozen trust",
    ],
    ["needs time for only one race", promising, { budget: 5 * 15 }, "hot frozen trust"],
    ["keeps nothing from a race that is cut short", promising, { budget: 3 * 15 }, "plain"],
    ["keeps the best so far when a later build fails", { ...promising, hot: "fails" }, {}, "hot frozen trust"],
    [
      "takes back only the promise that is broken",
      { ...promising, "hot trust": [6] },
      { breachOf: (name) => (name.includes("frozen") ? broken : undefined) },
      "hot trust",
    ],
    [
      "goes on with no promise when the run under verify takes too long",
      { ...promising, "hot frozen": [5] },
      { breachOf: (name) => (name.includes("trust") ? { text: "", isHung: true } : undefined) },
      "hot",
    ],
    [
      "proposes wholeProgram",
      { ...promising, "hot whole frozen trust": [4], "hot whole trust": [4], "hot whole": [4] },
      OPEN,
      "hot whole",
    ],
    [
      "drops wholeProgram if it gives nothing",
      { ...promising, "hot whole frozen trust": [5] },
      OPEN,
      "hot frozen trust",
    ],
    [
      "spares a library wholeProgram",
      { ...promising, "hot whole frozen trust": [4] },
      { ...OPEN, publishes: true },
      "hot frozen trust",
    ],
    [
      "takes back only wholeProgram when that is broken",
      { ...promising, "hot whole frozen trust": [4] },
      {
        ...OPEN,
        breachOf: (name) =>
          name.includes("whole") ? { text: "main.ts:3: wholeProgram says that 'add' is Vec's" } : undefined,
      },
      "hot frozen trust",
    ],
    [
      "keeps an earlier plan that nothing beats",
      { ...promising, hot1: [4] },
      { earlier: { ...EMPTY_PLAN, hot: ["main.ts#f0"] } },
      "hot1",
    ],
  ])("%s", async (_name, seconds, options, best) => {
    expect(await search(table(seconds), options)).toBe(best);
  });
});

describe("a simulated run", () => {
  const normal = (random) => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
  /** Each makes a function that gives what the machine multiplies the next time by. */
  const MACHINES = {
    "5% of noise": (random) => () => Math.exp(0.05 * normal(random)),
    "15% of noise": (random) => () => Math.exp(0.15 * normal(random)),
    "bursts of other work": (random, isBusy = false) => {
      return () => {
        if (random() < 0.15) isBusy = !isBusy;
        return isBusy ? 1.5 + random() : 1 + 0.05 * random();
      };
    },
    "a machine that slows down": (random, level = 1) => {
      return () => (level *= 1.04) * (1 + 0.01 * random());
    },
    "a slow run every other time": (random, count = 0) => {
      return () => (count++ % 2 ? 1.2 : 1) * (1 + 0.01 * random());
    },
  };

  /** How often a run ends with a plan, when every plan gives that gain. */
  async function rateOfPlans(machine, gain, runs) {
    const random = seeded(2024);
    let plans = 0;
    for (let run = 0; run < runs; run++) {
      const noise = MACHINES[machine](random);
      const best = await search((name) => (name === "plain" ? 10 : 10 / gain) * noise(), { random });
      if (best !== "plain") plans++;
    }
    return plans / runs;
  }

  it.each(Object.keys(MACHINES))("keeps an equal build less than 1 time in 20, with %s", async (machine) => {
    expect(await rateOfPlans(machine, 1, 1500)).toBeLessThan(1 / 20);
  });

  it.each([
    [1.05, "5% of noise", 0.9],
    [1.1, "5% of noise", 0.99],
    [1.2, "15% of noise", 0.98],
    [1.2, "bursts of other work", 0.98],
  ])("finds a gain of %d, with %s", async (gain, machine, power) => {
    expect(await rateOfPlans(machine, gain, 200)).toBeGreaterThan(power);
  });

  it("stays under that rate however many equal builds follow a true win", async () => {
    const random = seeded(7);
    const timer = (seconds) => async () => seconds * (1 + random() / 2);
    let falseWins = 0;
    for (let run = 0; run < 1500; run++) {
      const races = new Races(random);
      expect((await races.decide(timer(2), timer(1))).isFaster).toBe(true);
      let isFooled = false;
      for (let race = 0; race < 10; race++) isFooled ||= (await races.decide(timer(1), timer(1))).isFaster;
      if (isFooled) falseWins++;
    }
    expect(falseWins / 1500).toBeLessThan(1 / 20);
  });
});
