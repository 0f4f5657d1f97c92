import { defineConfig } from "vitest/config";
import base from "../../vitest.config.mjs";

// `--mode figures` takes the measurements of docs/hosts.md instead, on the build that users get.
export default defineConfig(({ mode }) => ({
  test: {
    ...base.test,
    ...(mode === "figures"
      ? { include: ["figures/*.figure.ts"], env: {}, testTimeout: 900_000 }
      : { include: ["*.spec.ts"] }),
    root: import.meta.dirname,
    maxWorkers: 1,
  },
}));
