import type { Project } from "../../hosts/support/project";

/** `script` is in every Unix, with two sets of arguments. */
export async function onTerminal(project: Project, command: string[]): Promise<string> {
  const line = command.map((word) => `'${word}'`).join(" ");
  const args = process.platform === "linux" ? ["-qec", line, "/dev/null"] : ["-q", "/dev/null", ...command];
  return (await project.succeed("script", ...args)).replaceAll("\r", "");
}
