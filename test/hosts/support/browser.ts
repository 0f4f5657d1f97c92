import fs from "node:fs";
import path from "node:path";
import { chromium, type Browser } from "playwright-core";

export function installedBrowser(): string | undefined {
  const folders = process.env.PATH?.split(path.delimiter) ?? [];
  const names = ["chromium", "google-chrome"];
  return (
    process.env.CHROME_PATH ?? folders.flatMap((at) => names.map((name) => path.join(at, name))).find(fs.existsSync)
  );
}

/** The machine's own Chromium or Chrome. */
export function launchBrowser(): Promise<Browser> {
  const executablePath = installedBrowser();
  if (executablePath) return chromium.launch({ executablePath });
  if (process.platform !== "linux") return chromium.launch({ channel: "chrome" });
  throw new Error("This test needs Chromium. Run 'npm run install-browser', or set CHROME_PATH.");
}
