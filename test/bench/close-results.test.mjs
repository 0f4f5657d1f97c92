import { describe, expect, it } from "vitest";
import { entriesInDoubt } from "../../bench/measure/close-results.mjs";

const STEADY = [1, 1, 1, 1, 1];
const NOISY = [0.94, 1.06, 1, 0.97, 1.03];
const scaled = (speeds, factor) => speeds.map((speed) => speed * factor);

function columnsInDoubt(speedsByColumn, failed) {
  const heat = Object.entries(speedsByColumn).map(([column, speeds]) => ({
    column,
    rounds: speeds.map((speed) => [1 / speed]),
    failure: column === failed ? "crashed" : undefined,
  }));
  return entriesInDoubt(heat).map(({ column }) => column);
}

describe("the benchmark's extra rounds", () => {
  it.each([0.95, 1, 1.05])("go to a noisy result near %s, and leave the peers out", (speed) => {
    const heat = { called: STEADY, control: STEADY, ours: scaled(NOISY, speed), terser: NOISY };
    expect(columnsInDoubt(heat)).toEqual(["called", "control", "ours"]);
  });

  it("do not give a steady loss another chance", () => {
    expect(columnsInDoubt({ called: STEADY, ours: scaled(STEADY, 0.95) })).toEqual([]);
  });

  it.each([0.5, 2])("skip a noisy result as far from 1 as %s", (speed) => {
    expect(columnsInDoubt({ called: STEADY, ours: scaled(NOISY, speed) })).toEqual([]);
  });

  it("go to a result that is close to the limit", () => {
    const heat = { called: STEADY, ours: scaled(NOISY, 2), limit: scaled(STEADY, 2) };
    expect(columnsInDoubt(heat)).toEqual(["called", "ours", "limit"]);
  });

  it("go to a whole program when either of our builds is in doubt", () => {
    const heat = { plain: STEADY, auto: NOISY, tuned: scaled(STEADY, 2), closure: NOISY };
    expect(columnsInDoubt(heat)).toEqual(["plain", "auto", "tuned"]);
  });

  it("end once enough rounds agree", () => {
    const rounds = 20;
    const ours = [...NOISY, ...Array(rounds - NOISY.length).fill(1)];
    expect(columnsInDoubt({ called: Array(rounds).fill(1), ours })).toEqual([]);
  });

  it("end when a variant has failed, or ours is not measured", () => {
    expect(columnsInDoubt({ called: STEADY, ours: NOISY }, "called")).toEqual([]);
    expect(columnsInDoubt({ called: STEADY, terser: NOISY })).toEqual([]);
  });
});
