// A project with packages of the test's own making in its node_modules.
import { expect } from "vitest";
import { filesOf, Project } from "../support/build";

/** Files whose names start with `node_modules/` are installed. A package with no types is declared as `any`. */
export function projectWith(source, setUp = {}) {
  const entries = Object.entries(filesOf(source));
  const isInstalled = ([name]) => name.startsWith("node_modules/");
  const compilerOptions = { noImplicitAny: false, ...setUp.compilerOptions };
  const project = new Project(Object.fromEntries(entries.filter((entry) => !isInstalled(entry))), {
    ...setUp,
    compilerOptions,
  });
  const names = new Set(entries.filter(isInstalled).map(([name]) => name.split("/")[1]));
  for (const name of names)
    project.write(`node_modules/${name}/package.json`, JSON.stringify({ name, version: "1.2.3" }));
  for (const [name, text] of entries.filter(isInstalled)) project.write(name, text);
  return { project, packages: [...names].filter((name) => !name.startsWith("@")) };
}

/** Builds and runs both ways, and requires the same output. */
export function compareWithPackages(source, { options = {}, ...setUp } = {}) {
  const { project, packages } = projectWith(source, setUp);
  expect(project.build("plain").errors).toEqual([]);
  const built = project.build("inlined", { packages, ...options });
  expect(built.errors).toEqual([]);
  const output = project.output("plain");
  expect(output).not.toBe("");
  expect(project.output("inlined")).toBe(output);
  const named = (outcome) => [
    ...new Set(built.calls.filter((call) => call.outcome === outcome).map((call) => call.callee)),
  ];
  return { ...built, project, code: built.emitted["main.js"], inlined: named("inlined"), kept: named("kept") };
}
