import { generateConstructors } from "./generate/constructors.mjs";
import { generateFields } from "./generate/fields.mjs";
import { generateLoads } from "./generate/loads.mjs";
import { generateObjects, generatePromises } from "./generate/objects/program.mjs";
import { generatePatches } from "./generate/patches/program.mjs";
import { generateProgram } from "./generate/program.mjs";
import { generateSequences } from "./generate/sequences/program.mjs";
import { generateUnions } from "./generate/unions.mjs";
import { generateUnrolling } from "./generate/unrolling/program.mjs";

/** The kinds of programs, each with its generator. */
export const FAMILIES = {
  constructors: generateConstructors,
  fields: generateFields,
  functions: generateProgram,
  loads: generateLoads,
  objects: generateObjects,
  patches: generatePatches,
  promises: generatePromises,
  sequences: generateSequences,
  unions: generateUnions,
  unrolling: generateUnrolling,
};

/** The families that seeds go through when none is chosen. An odd length lets each meet every mode of a rotation. */
const ROTATION = [
  "functions",
  "objects",
  "functions",
  "promises",
  "patches",
  "fields",
  "sequences",
  "constructors",
  "unions",
  "unrolling",
  "patches",
];

export function familyOfSeed(seed) {
  return ROTATION[seed % ROTATION.length];
}
