import fc from "fast-check";
import { format } from "prettier";
import { errorsThatMatter } from "./build.mjs";
import { compareBuilds } from "./compare.mjs";
import { FAMILIES, familyOfSeed } from "./families.mjs";
import { simplifications } from "./shrink.mjs";

const SHRINK_TIME_LIMIT = 60_000;

/** Programs shrink by edits to their syntax, which leaves far less behind than replaying fewer random choices. */
class Programs extends fc.Arbitrary {
  constructor(generator) {
    super();
    this.generator = generator;
  }

  generate(random) {
    return new fc.Value(this.generator(random), 0);
  }

  canShrinkWithoutContext() {
    return true;
  }

  /** The context is the step that last worked. Going on from it saves retrying all that failed before it. */
  shrink(program, resumeAt = 0) {
    const steps = simplifications(program);
    const order = steps.map((_, offset) => (resumeAt + offset) % steps.length);
    return fc.stream(order.values()).map((index) => new fc.Value(steps[index](), index));
  }
}

export function programOfSeed(seed, family = familyOfSeed(seed), without = []) {
  return fc.sample(new Programs((random) => FAMILIES[family](random, without)), { seed, numRuns: 1 })[0];
}

/** The smallest program found that fails in the same way, with its own failure. */
export async function shrinkFailure(original, failure, attach) {
  let smallest = { program: { ...original, options: { ...original.options, optimize: failure.optimize } }, failure };
  const errors = errorsThatMatter(original).length;
  const deadline = Date.now() + SHRINK_TIME_LIMIT;
  const passes = async (program) => {
    const found = (await compareBuilds(program, attach)).failure;
    if (found?.kind !== failure.kind || errorsThatMatter(program).length > errors) return true;
    smallest = { program, failure: found };
    return false;
  };
  const property = fc.asyncProperty(
    new Programs(() => smallest.program),
    (program) => Date.now() > deadline || passes(program),
  );
  await fc.check(property, { examples: [[smallest.program]], numRuns: 1 });
  // Formatting can move a marker, so it too must keep the failure.
  await passes(await formatted(smallest.program));
  return smallest;
}

async function formatted({ options, files }) {
  const tidy = (filepath, text) =>
    format(text, { filepath, printWidth: 120, objectWrap: "collapse" }).catch(() => text);
  const entries = await Promise.all(Object.entries(files).map(async ([name, text]) => [name, await tidy(name, text)]));
  return { options, files: Object.fromEntries(entries) };
}
