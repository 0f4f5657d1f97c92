import { defineConfig } from "vitest/config";

// A compiler makes much garbage, and spends a tenth less with more room for it.
const YOUNG_HEAP = "--max-semi-space-size=64";
// And a fifth less if V8 does not inline its thousands of warm functions.
const NO_INLINING = "--no-turbo-inlining";

export default defineConfig({
  test: {
    include: ["test/**/*.test.{ts,mjs}"],
    env: { TS_INLINABLE_VERIFY_IR: "1", NODE_OPTIONS: YOUNG_HEAP },
    execArgv: [YOUNG_HEAP, NO_INLINING],
    isolate: false,
    setupFiles: [`${import.meta.dirname}/test/support/set-up.ts`],
    // Most of the time goes to child processes, so no core needs to be left free.
    maxWorkers: "100%",
    // Many tests run a whole compiler, some in a child process.
    testTimeout: 300_000,
    hookTimeout: 300_000,
    // The tests exercise the built package as Node loads it.
    server: { deps: { external: [/\/dist\//] } },
  },
});
