import { expect, it } from "vitest";
import { reference } from "../../dist/ir/build.js";
import { createVariable } from "../../dist/ir/variables.js";
import { behindLocalAliases } from "../../dist/program/callees/classes.js";

it("follows local aliases to an import, and gives up on those that merging has made a ring of", () => {
  const [first, second] = ["first", "second"].map((name) => createVariable(name, "const"));
  const [use, imported] = [reference(first), reference(createVariable("Vec", "import"))];
  first.initializer = reference(second);
  second.initializer = imported;
  expect(behindLocalAliases(use)).toBe(imported);
  second.initializer = reference(first);
  expect(behindLocalAliases(use)).toBe(use);
});
