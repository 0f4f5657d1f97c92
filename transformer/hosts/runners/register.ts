// `node --import ts-inlinable/register main.ts`
import Module from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { hookRequire } from "./node-require";

/** `registerHooks` is older, but until these releases it broke CommonJS modules and the hooks of other tools. */
const FIRST_SOUND: Record<number, string> = { 22: "22.22.3", 24: "24.11.1" };

function hasSoundSyncHooks({ node }: NodeJS.ProcessVersions): boolean {
  return node.localeCompare(FIRST_SOUND[parseInt(node)] ?? "25.1.0", "en", { numeric: true }) >= 0;
}

const [hooks, isSync] = [path.join(__dirname, "node-hooks.js"), hasSoundSyncHooks(process.versions)];
process.setSourceMapsEnabled(true);
hookRequire({ hooksReachRequiredEsm: isSync });
if (isSync) {
  const { syncHooks } = Module.createRequire(__filename)(hooks) as typeof import("./node-hooks");
  (Module as unknown as { registerHooks(hooks: object): void }).registerHooks(syncHooks);
} else Module.register(pathToFileURL(hooks));
