// Under `wholeProgram`: fields that are read once, with no types.
import { describe, expect, it } from "vitest";
import { compareBuilds } from "../fuzz/compare.mjs";
import { HIDDEN, probesOf, SUPPORT } from "../fuzz/generate/reads.mjs";
import { inlinable, Project } from "../support/build";

/** Builds `src/main.ts` both ways, with one hot function. */
function planned(source, { files = {}, options = {}, hot = "subject" } = {}) {
  const project = new Project(
    `// @ts-nocheck\n${source.replace(/(export )?function subject/, "/* @inline never */ $&")}`,
  );
  for (const [name, text] of Object.entries(files)) project.write(name, text);
  project.write("inlining.plan.json", JSON.stringify({ version: 1, hot: [`src/main.ts#${hot}`] }));
  project.build("plain");
  const { emitted, errors } = project.build("ours", { wholeProgram: true, ...options });
  expect(errors).toEqual([]);
  const [plain, ours] = ["plain", "ours"].map((folder) => project.node([`${folder}/main.js`]));
  expect(plain).toMatchObject({ status: 0, stdout: expect.stringMatching(/./) });
  return { plain, ours, code: /function subject[^]*?\n}/.exec(emitted["main.js"])?.[0] };
}

function alike(source, settings) {
  const built = planned(source, settings);
  expect(built.ours.stdout).toBe(built.plain.stdout);
  return built;
}

function installed(name, files) {
  const manifest = JSON.stringify({ name, type: "module", main: "index.js" });
  const entries = Object.entries({ "package.json": manifest, ...files });
  return Object.fromEntries(entries.map(([file, text]) => [`node_modules/${name}/${file}`, text]));
}

describe("a field with no type", () => {
  const weighing = (more = "") => `
    class Body { constructor(mass) { this.mass = mass; this.beads = [1, 2]; } ${more} }
    function subject(body) {
      let sum = 0;
      for (let i = 0; i < 2; i++) sum += body.beads[i] * body.beads[i];
      return sum + body.mass * body.mass;
    }
    console.log(subject(new Body(3)));`;
  const readsIn = ({ code }) => [/\.mass/g, /\.beads/g, /\[i\]/g].map((read) => code.match(read).length);

  it("is read once, and ahead of a loop", () => {
    const built = alike(weighing());
    expect(readsIn(built)).toEqual([1, 1, 1]);
    expect(built.code).toMatch(/\.beads[^]*for \(/);
  });

  it("is so beside a `toString` that only formats", () => {
    const spelling = "toString() { return this.beads.map((bead) => bead.toFixed(1)).join() + this.mass; }";
    expect(readsIn(alike(weighing(spelling)))).toEqual([1, 1, 1]);
  });

  it("is read each time without the promise", () => {
    expect(readsIn(alike(weighing(), { options: { wholeProgram: false } }))).toEqual([2, 2, 2]);
  });

  it("is read each time in a program that imports another package", () => {
    const files = installed("lazy", {
      "index.js":
        "export const counting = () => new Proxy({ n: 0 }, { get: (it, key) => (key.length < 5 ? ++it.n : [1, 2]) });",
      "index.d.ts": "export function counting(): unknown;",
    });
    alike(`import { counting } from "lazy"; ${weighing()} console.log(subject(counting()));`, { files });
  });

  it("is checked under `verify`, which notices a getter from outside", () => {
    const source = `${weighing()} globalThis.subject = subject; await import("../" + "other.js");`;
    const files = { "other.js": "let n = 0; subject({ beads: [1, 2], get mass() { return ++n; } });" };
    const { plain, ours } = planned(source, { files, options: { verify: true } });
    expect(ours.stdout).toBe(plain.stdout);
    expect(ours.stderr).toContain("main.ts:7: wholeProgram says that nothing from outside the program changes");
  });

  // The model follows a top level step by step, but not into a `try`.
  const routes = Object.keys(HIDDEN).flatMap((name) => [
    [name, "{ ... }"],
    [name, "try { ... } finally {}"],
  ]);
  it.each(routes)("sees the code that hides behind %s, in %s", async (name, around) => {
    const reads = probesOf("mass").map((probe) => `console.log(held.spin, ${probe}, held.spin, ${probe});`);
    const main = `${SUPPORT}
      class Body { constructor(k: any) { this.mass = k; this.spin = k; this.x = k; this.beads = [k, 7]; } }
      ${name.includes("Heir") || name === "reparented" ? "class Late extends Body { get mass() { return touch(); } set mass(v: any) { touch(); } }" : ""}
      namespace Space { export let mass = 1, beads = [1]; }
      export const held = new Body(1);
      function subject(other: any) { ${reads.map((read) => `try { ${read} } catch (error) { console.log(error); }`).join("\n")} }
      let odd: any;
      ${around.replace("...", () => HIDDEN[name][1]("mass"))}
      /* @inline never */ subject(odd);`;
    const options = { target: "ES2022", optimize: "speed", wholeProgram: true, hot: ["main.ts#subject"] };
    const { failure, skipped } = await compareBuilds({ options, files: { "main.ts": main } }, inlinable.attach);
    expect(failure?.detail ?? skipped).toBeUndefined();
  });

  it.each([
    [
      "a store to the environment reads back as text",
      "function subject(env) { env.laps = 2; const first = env.laps; env.laps *= 2; return [first, env.laps]; } console.log(subject(process.env));",
    ],
    [
      "a store to a namespace changes its variable",
      `namespace Space {
        export let limb = { mass: 1 };
        function subject(it) { const before = limb.mass; it.limb = { mass: 2 }; return [before, limb.mass]; }
        console.log(subject(Space));
      }`,
      "Space.subject",
    ],
    [
      "a `valueOf` assigns to a variable",
      `let limb = { mass: 1 };
      const next = { mass: 2 };
      function subject(odd) { return [limb.mass, odd * 2, limb.mass]; }
      console.log(subject({ valueOf() { limb = next; return 1; } }));`,
    ],
    [
      "a built-in's getter follows another field",
      `function subject(url) { const before = url.host; url.port = "81"; return [before, url.host, url.searchParams.size]; }
      console.log(subject(new URL("http://a.test/")), { host: 1, port: 2 });`,
    ],
    [
      "a private field is stored through a type and read through none",
      `class Box { #size = 1; static subject(typed: Box, loose: any) { const before = loose.#size; typed.#size = 5; return [before, loose.#size]; } }
      const box = new Box();
      console.log(Box.subject(box, box));`,
      "Box.subject",
    ],
  ])("is right where %s", (_, source, hot = "subject") => void alike(source, { hot, options: { trust: "types" } }));
});
