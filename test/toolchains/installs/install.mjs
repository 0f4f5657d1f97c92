// Each Metro needs an install of its own, since its parts find each other by name. The example's is the one of Expo 59.
import { execSync } from "node:child_process";
import path from "node:path";

for (const folder of ["babel-plugins", "metro-0.88", "expo-56", "../../../examples/expo"])
  execSync("npm ci --ignore-scripts --no-audit --no-fund", {
    cwd: path.join(import.meta.dirname, folder),
    stdio: "inherit",
  });
