import { describe, expect, it } from "vitest";
import { CASES } from "./cases";
import { behaviourOf, PASSES, runPass } from "./harness";

it("has cases for each pass", () => {
  const covered = Object.keys(CASES).filter((name) => CASES[name].acts.length > 0 && CASES[name].keeps.length > 0);
  expect(covered.sort()).toEqual([...PASSES.keys()].sort());
});

describe.each(Object.entries(CASES))("%s", (name, { acts, keeps }) => {
  it.each(acts)("changes %s", (body, expected) => {
    const { after, hasChanged } = runPass(name, body);
    expect({ after, hasChanged }).toEqual({ after: expected, hasChanged: true });
    expect(behaviourOf(after)).toEqual(behaviourOf(body));
  });

  it.each(keeps)("keeps %s", (body) => {
    const { before, after, hasChanged } = runPass(name, body);
    expect({ after, hasChanged }).toEqual({ after: before, hasChanged: false });
  });
});
