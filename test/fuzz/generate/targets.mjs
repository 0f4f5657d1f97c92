const YEARS = [5, 5, 2015, 2015, 2016, 2017, 2018, 2019, 2020, 2021, 2022, 2022, 2022, Infinity, Infinity, Infinity];

/** The compiler's options for an edition of ECMAScript, and its `year`, which for ES5 is 5. */
export function pickTarget(dice, wanted) {
  const year = wanted ?? dice.pick(YEARS.filter((each) => each > 5 || dice.allows("es5")));
  return {
    year,
    target: year === Infinity ? "ESNext" : `ES${year}`,
    module: dice.chance(0.2) ? "ESNext" : "CommonJS",
    ...(year === 5 && { downlevelIteration: dice.chance(0.5) }),
  };
}
