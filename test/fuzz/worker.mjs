// A child process of campaign.mjs. It answers each task, a seed or a given program, with one result.
import { createRequire } from "node:module";
import { programOfSeed, shrinkFailure } from "./arbitrary.mjs";
import { compareBuilds } from "./compare.mjs";

const { attach } = createRequire(import.meta.url)(process.argv[2]);

async function check({ seed, saved, family, without, optimize, checksIr, shrink }) {
  // The transformer then checks its own IR after every pass, and a broken rule is an internal fault.
  process.env.TS_INLINABLE_VERIFY_IR = checksIr ? "1" : "";
  const program = saved ?? programOfSeed(seed, family, without);
  if (optimize) program.options.optimize = optimize;
  const { calls, plain, skipped, failure } = await compareBuilds(program, attach);

  if (failure && shrink) return { calls, ...(await shrinkFailure(program, failure, attach)) };
  if (failure) return { calls, failure, program };
  return { calls, skipped, threw: plain?.lines.some((line) => /^"(escaped|uncaught)"/.test(line)) };
}

// Programs under test may leave promises rejected.
process.on("unhandledRejection", () => {});
process.on("message", (task) => {
  check(task).then(
    (result) => process.send(result),
    (error) => process.send({ calls: [], failure: { kind: "fuzzer error", detail: error.stack } }),
  );
});
