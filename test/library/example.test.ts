import { expect, test } from "vitest";
import { isLong } from "../support/long";
import { checkout, Folder } from "./support/workspace";

test.runIf(isLong)("examples/library-evolution prints what its README shows", () => {
  const example = new Folder(`${checkout}/examples/library-evolution`);
  const { status, stdout, stderr } = example.node("run.mjs");
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  expect(example.read("README.md")).toContain(`\`\`\`text\n${stdout}\`\`\``);
});
