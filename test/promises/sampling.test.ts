// The checks of a plan on trial, which thin out as they repeat.
import { afterEach, describe, expect, it, vi } from "vitest";
import { TRIAL_VARIABLE } from "../../transformer/plan-file";
import { Project } from "../support/build";
import { isLong } from "../support/long";

const TURNS = 200_000;
const SOURCE = `
/* @frozen */
class Vec {
  constructor(public x: number) {}
  scaled() { return this.x * 3; }
  get half() { return this.x / 2; }
}
/* @inline always */ function id<T>(value: T) { return value; }
function byMethod(list: Vec[], turn: number) { return list[turn].scaled(); }
function byGetter(vec: Vec) { return vec.half; }
const byField = (box: { at: { n: number } }, list: number[], more = id(box.at).n) => id(box.at.n) + list[more + 1];
function sent(box: { n: number }, list: number[]) {
  /* @inline always */ const twice = (n: number) => n * 2;
  return twice(box.n) + list[box.n - 1];
}
const derive = (Base: any, key: string, descriptor: object) => {
  const Derived = function () {} as any;
  Derived.prototype = Object.create(Base.prototype, { [key]: descriptor, constructor: { value: Derived } });
  return new Derived();
};
const [vec, box, list] = [new Vec(2), { at: { n: 1 } }, [1, 2, 3]];
let reads = 0;
const { getOwnPropertyDescriptor } = Object;
(Object as any)["getOwn" + "PropertyDescriptor"] = (...args: [object, string]) => (reads++, getOwnPropertyDescriptor(...args));
function total(turns: number) {
  let sum = 0;
  for (let i = 0; i < turns; i++) sum += byMethod([vec], 0) + byGetter(vec) + byField(box, list) + sent(box.at, list);
  return sum;
}
const attempt = (run: () => unknown) => { try { return run(); } catch (error) { return String(error); } };
const sum = total(${TURNS});
console.log(JSON.stringify({
  sum, reads,
  sent: (0, eval)("(" + sent + ")")(box.at, list),
  method: attempt(() => byMethod([derive(Vec, "scaled", { value: () => 7 })], 0)),
  getter: attempt(() => byGetter(derive(Vec, "half", { get: () => 7 }))),
  operand: attempt(() => sent({ n: { valueOf: () => 1 } as any }, list)),
  field: attempt(() => (Object.defineProperty(box.at, "n", { get: () => 1 }), total(1_000))),
}));
export {};`;

afterEach(() => vi.unstubAllEnvs());

describe.each([["ES2022", {}], ...(isLong ? [["ES5", { target: "ES5", ignoreDeprecations: "6.0" }]] : [])])(
  "for %s",
  (_, target) => {
    it("makes a small part of a hot loop's checks, and still catches what comes late", () => {
      const project = new Project(SOURCE, { compilerOptions: { noCheck: true, lib: ["ES2020"], ...target } });
      const run = (name, options) => {
        expect(project.build(name, options).errors).toEqual([]);
        return JSON.parse(project.output(name));
      };
      const plain = run("plain");
      project.write("trial.json", JSON.stringify({ version: 1, checks: "sampled" }));
      vi.stubEnv(TRIAL_VARIABLE, project.path("trial.json"));
      const sampled = run("sampled", { trust: "types" });

      expect([sampled.sum, sampled.sent]).toEqual([plain.sum, plain.sent]);
      // With every check made, each turn reads more than nine descriptors.
      expect(sampled.reads).toBeLessThan(TURNS * 4);
      expect(sampled).toMatchObject({
        method: expect.stringMatching(/broken promise.*'Vec.scaled'/),
        getter: expect.stringMatching(/broken promise.*'Vec.half'/),
        operand: expect.stringMatching(/broken promise.*primitive/),
        field: expect.stringMatching(/broken promise.*'n' is a field/),
      });
    });
  },
);
