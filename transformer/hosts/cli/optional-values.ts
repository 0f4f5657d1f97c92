// A flag whose value is optional would take the next word, so `explain --auto main.ts` would lose its file.
import type { Command } from "commander";

/** A source file, with or without a line, or a file of arguments for tsc. */
const OPERAND = /\.[cm]?[jt]sx?(:\d+){0,2}$|^@/;

/** Joins each such flag to its default where a file follows. `args` start with the name of the subcommand. */
export function keepOperands(program: Command, args: string[]): string[] {
  const options = program.commands.find((command) => command.name() === args[0])?.options ?? [];
  const end = args.includes("--") ? args.indexOf("--") : args.length;
  return args.map((arg, index) => {
    const option = index < end ? options.find(({ optional, long }) => optional && long === arg) : undefined;
    return option && OPERAND.test(args[index + 1] ?? "") ? `${arg}=${option.presetArg}` : arg;
  });
}
