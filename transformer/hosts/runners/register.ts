// `node --import ts-inlinable/register main.ts`
import { register } from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { hookRequire } from "./node-require";

process.setSourceMapsEnabled(true);
register(pathToFileURL(path.join(__dirname, "node-hooks.js")));
hookRequire();
