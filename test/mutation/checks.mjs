// The safety checks of the transformer, each with the edit that switches it off: [file, check, replacement].
// White space in a check is ignored, and it must stand in its file exactly once. A fourth part, [file, name], is the test
// that notices it, where none of the fuzzer's programs can.
import classes from "./checks/classes.mjs";
import expansion from "./checks/expansion.mjs";
import idioms from "./checks/idioms.mjs";
import knownObjects from "./checks/known-objects.mjs";
import melting from "./checks/melting.mjs";
import modules from "./checks/modules.mjs";
import output from "./checks/output.mjs";
import passes from "./checks/passes.mjs";
import program from "./checks/program.mjs";
import promises from "./checks/promises.mjs";
import wholeProgram from "./checks/whole-program.mjs";

export const CHECKS = [
  ...classes,
  ...expansion,
  ...idioms,
  ...knownObjects,
  ...melting,
  ...modules,
  ...output,
  ...passes,
  ...program,
  ...promises,
  ...wholeProgram,
];
