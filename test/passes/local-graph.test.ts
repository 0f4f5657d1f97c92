// In each body the writes to x give it the numbers from 1 up, in their order, and its declaration counts as 0.
import { expect, it } from "vitest";
import { lift } from "./harness";

/** For each read of x, the writes that reach it. */
function reachingWrites(body: string): string {
  const { survey, graph } = lift(body).facts;
  const [usage] = [...survey.usages].flatMap(([{ name }, found]) => (name === "x" ? [found] : []));
  const writes = [usage.declared, ...usage.writes];
  const numbered = usage.reads.map((read) => {
    const reaching = graph.writesOf(usage, read);
    for (const write of writes) expect(graph.readsOf(usage, [write]).includes(read)).toBe(reaching.includes(write));
    return writes.flatMap((write, index) => (reaching.includes(write) ? [index] : [])).join("");
  });
  return numbered.join(" ");
}

it.each([
  ["let x = 0; log(x); x = 1; log(x);", "0 1"],
  ["let x = 0; if (a) x = 1; log(x); if (b) x = 2; else x = 3; log(x);", "01 23"],
  ["let x = 0; if (a) { x = 1; return; } if (b) { x = 2; throw b; } log(x);", "0"],
  ["let x = 0; a && (x = 1); log(x); a ? (x = 2) : (x = 3); log(x);", "01 23"],
  ["let x = 0; x ||= 1; log(x);", "0 01"],
  ["let x = 0; a?.b(x = 1); a?.b[x = 2]; log(x);", "012"],
  ["let x = 0; const [y = (x = 1)] = list; log(x); [x] = list; log(x);", "01 2"],
  ["let x = 0; while (a) { log(x); x = 1; } log(x);", "01 01"],
  ["let x = 0; do { x = 1; if (a) continue; x = 2; } while (x); log(x);", "12 12"],
  ["let x = 0; for (;;) { x = 1; if (a) break; x = 2; } log(x);", "1"],
  ["let x = 0; for (x of list) log(x); log(x);", "1 01"],
  ["for (const item of list) { let x; log(x); x = 1; }", "0"],
  ["let x = 0; outer: while (a) { log(x); while (b) { x = 1; continue outer; } x = 2; }", "012"],
  ["let x = 0; out: { x = 1; if (a) break out; x = 2; } log(x);", "12"],
  ["let x = 0; switch (a) { case 1: x = 1; case 2: log(x); x = 2; break; } log(x);", "01 02"],
  ["let x = 0; switch (a) { case 1: log(x); break; default: log(x); break; case (x = 1): }", "0 1"],
  ["let x = 0; try { x = 1; log(); x = 2; log(x); } catch { log(x); x = 3; } log(x);", "2 012 23"],
  ["let x = 0; try { x = 1; return; } catch { x = 2; } finally { log(x); }", "012"],
  ["let x = 0; out: { try { break out; } finally { x = 1; } x = 2; } log(x);", "012"],
  ["let x = 0; try { try { log(); } finally { x = 1; } x = 2; } catch { log(x); }", "012"],
  ["let x = 0; class C extends (x = 1, Point) {} log(x);", "01"],
  ["let x = 0; const peek = () => x; x = 1; log(x); x = 2;", "012 1"],
  ["let x = 0; const set = () => (x = 1); x = 2; set(); log(x);", "012"],
  ["x = 1; function x() {} log(x);", "01"],
  ["for (const item of list) { log(x); var x = 1; }", "01"],
])("%s", (body, expected) => {
  expect(reachingWrites(body)).toBe(expected);
});

it("lets every write reach a read that is too far away to follow", () => {
  expect(reachingWrites(`let x = 0; x = 1; ${"if (a) log();".repeat(20)} log(x);`)).toBe("1");
  expect(reachingWrites(`let x = 0; x = 1; ${"if (a) log();".repeat(200)} log(x);`)).toBe("01");
});

it("does not take a variable that may be read early for a local", () => {
  const { facts } = lift("const peek = () => x; log(peek); let x = 0; x = 1;");
  const names = [...facts.survey.usages.keys()].filter((variable) => facts.local(variable)).map(({ name }) => name);
  expect(names).toEqual(["a", "b", "list", "peek"]);
});
