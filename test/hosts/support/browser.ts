import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import packaged from "@sparticuz/chromium";
import { chromium, type Browser } from "playwright-core";

function installedBrowser(): string | undefined {
  const folders = process.env.PATH?.split(path.delimiter) ?? [];
  const names = ["chromium", "google-chrome"];
  return (
    process.env.CHROME_PATH ?? folders.flatMap((at) => names.map((name) => path.join(at, name))).find(fs.existsSync)
  );
}

/** The machine's own Chromium, or else the Linux one that `npm ci` installs. */
export async function launchBrowser(): Promise<Browser> {
  const installed = installedBrowser();
  if (installed) return chromium.launch({ executablePath: installed });
  if (process.platform !== "linux") return chromium.launch({ channel: "chrome" });

  // A bare machine lacks NSS and fonts. The package carries both, and unpacks them when it sees this variable.
  process.env.AWS_EXECUTION_ENV = "AWS_Lambda_nodejs20.x";
  const executablePath = await packaged.executablePath();
  const [libraries, fonts] = ["al2023/lib", "fonts"].map((folder) => path.join(os.tmpdir(), folder));
  const env = { ...process.env, LD_LIBRARY_PATH: libraries, FONTCONFIG_PATH: fonts };
  return chromium.launch({ executablePath, env, args: ["--disable-gpu"] });
}
