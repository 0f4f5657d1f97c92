// The safety checks of the transformer, each with the edit that switches it off: [file, check, replacement].
// White space in a check is ignored, and it must stand in its file exactly once.
import classes from "./checks/classes.mjs";
import expansion from "./checks/expansion.mjs";
import output from "./checks/output.mjs";
import passes from "./checks/passes.mjs";
import program from "./checks/program.mjs";
import promises from "./checks/promises.mjs";

export const CHECKS = [...classes, ...expansion, ...output, ...passes, ...program, ...promises];
