// How a build that `tune` started tells it what became of the plan. Only the host knows which files of a package it loads,
// and it may work in several processes, so each adds a line of JSON as it goes. A later line replaces an earlier one.
import fs from "node:fs";
import { receiptOf } from "../../plan-file";
import type { Resolve } from "../packages/files";
import { joinUsed, type UsedOfPlan } from "./used";

/** Where the host led an import of a listed package, or one inside it. */
export interface Resolution {
  specifier: string;
  importer: string;
  fileName?: string;
}

export interface Receipt {
  used: UsedOfPlan;
  resolutions: Resolution[];
}

type Line = { file: string; used: UsedOfPlan } | Resolution;

export class ReceiptWriter {
  constructor(private readonly trialFile: string) {}

  noteUsed(file: string, used: UsedOfPlan): void {
    this.add({ file, used });
  }

  watching(resolve: Resolve): Resolve {
    return (specifier, importer, kind) => {
      const fileName = resolve(specifier, importer, kind);
      this.add({ specifier, importer, fileName });
      return fileName;
    };
  }

  private add(line: Line): void {
    // A daemon may outlast the trial.
    if (fs.existsSync(this.trialFile)) fs.appendFileSync(receiptOf(this.trialFile), `${JSON.stringify(line)}\n`);
  }
}

/** Undefined if nothing applied the plan. */
export function readReceipt(trialFile: string): Receipt | undefined {
  if (!fs.existsSync(receiptOf(trialFile))) return undefined;
  const [used, resolutions] = [new Map<string, UsedOfPlan>(), new Map<string, Resolution>()];
  // What follows the last line's end is empty, or was cut short.
  for (const text of fs.readFileSync(receiptOf(trialFile), "utf8").split("\n").slice(0, -1)) {
    const line = JSON.parse(text) as Line;
    if ("used" in line) used.set(line.file, line.used);
    else resolutions.set(`${line.importer}\0${line.specifier}`, line);
  }
  return { used: joinUsed([...used.values()]), resolutions: [...resolutions.values()] };
}
