import { generateCombinators } from "./generate/combinators/program.mjs";
import { generateConstructors } from "./generate/constructors.mjs";
import { generateFields } from "./generate/fields.mjs";
import { generateIdioms } from "./generate/idioms.mjs";
import { generateLoads } from "./generate/loads.mjs";
import { generateMethods } from "./generate/methods.mjs";
import { generateObjects, generatePromises } from "./generate/objects/program.mjs";
import { generateOptionals } from "./generate/optionals.mjs";
import { generatePatches } from "./generate/patches/program.mjs";
import { generateProgram } from "./generate/program.mjs";
import { generateReads } from "./generate/reads.mjs";
import { generateSequences } from "./generate/sequences/program.mjs";
import { generateUnions } from "./generate/unions.mjs";
import { generateUnrolling } from "./generate/unrolling/program.mjs";

/** All the code of these programs is in sight, so whatever they do, they keep the promise of `wholeProgram`. */
const sometimesWhole = (generate) => (random, without) => {
  const program = generate(random, without);
  const { auto, publishes } = program.options;
  if (auto && !publishes && random.nextInt(0, 2) === 0) program.options.wholeProgram = true;
  return program;
};

/** The kinds of programs, each with its generator. */
export const FAMILIES = {
  combinators: generateCombinators,
  constructors: generateConstructors,
  fields: generateFields,
  functions: generateProgram,
  idioms: generateIdioms,
  loads: generateLoads,
  methods: generateMethods,
  objects: sometimesWhole(generateObjects),
  optionals: generateOptionals,
  patches: sometimesWhole(generatePatches),
  promises: generatePromises,
  reads: generateReads,
  sequences: generateSequences,
  unions: sometimesWhole(generateUnions),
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
  "methods",
  "unions",
  "idioms",
  "unrolling",
  "patches",
  "loads",
  "optionals",
  "methods",
  "combinators",
  "reads",
  "loads",
];

export function familyOfSeed(seed) {
  return ROTATION[seed % ROTATION.length];
}
