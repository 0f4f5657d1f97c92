// The entry point on Node and Bun: node-main.mjs PROGRAM REQUEST
import fs from "node:fs";
import { runInThisContext } from "node:vm";
import { answer } from "./sampler.mjs";

const [file, request] = process.argv.slice(2);
runInThisContext(fs.readFileSync(file, "utf8"), { filename: file });
answer(JSON.parse(request), process.hrtime, (line) => fs.writeSync(1, `${line}\n`));
