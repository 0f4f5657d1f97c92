import fs from "node:fs";
import path from "node:path";
import { expect } from "vitest";
import { checkout, type Project } from "./project";

const source = path.join(checkout, "test/conformance");

/** Copies in every conformance program that builds, and gives each one's entry point by its name. */
export async function addConformancePrograms(project: Project): Promise<Record<string, string>> {
  const entries: Record<string, string> = {};
  fs.rmSync(project.path("src/console.d.ts"));
  fs.cpSync(source, project.path("src"), { recursive: true });
  const { stdout: errors } = await project.inlinable("check");
  for (const program of fs.readdirSync(source)) {
    const entry = fs.statSync(path.join(source, program)).isDirectory() ? `${program}/main.ts` : program;
    if (!entry.endsWith(".ts")) continue;
    const [, verb, code] = /^\/\/ expect: .*?\b(refused|or) (TS\d+)/m.exec(project.read(`src/${entry}`)) ?? [];
    const ownErrors = errors.split("\n").filter((line) => line.startsWith(`src/${program}`));
    const isRefused = ownErrors.length > 0;
    if (verb !== "or") expect(isRefused, program).toBe(verb === "refused");
    for (const error of ownErrors) expect(error).toContain(`error ${code}:`);
    if (isRefused) fs.rmSync(project.path("src", program), { recursive: true });
    else entries[entry.replace(/\.ts$/, "")] = `src/${entry}`;
  }
  return entries;
}
