// A process that outlives `tune`. If `tune` is killed, it ends the command and puts the output back as it was.
import { fork, type ChildProcess } from "node:child_process";
import fs from "node:fs";
import { restoreOutput } from "./output";
import { endTree } from "./processes";

export class Guard {
  private readonly child: ChildProcess;

  constructor(scratch: string) {
    this.child = fork(__filename, [scratch], { detached: true, stdio: "ignore", execArgv: [] });
    // Tuning works without it.
    this.child.on("error", () => {});
  }

  /** Names the process that is running, or none. */
  watch(pid: number | undefined): void {
    this.child.send({ pid });
  }

  dismiss(): void {
    this.child.kill("SIGKILL");
  }
}

if (require.main === module) {
  const scratch = process.argv[2];
  let running: number | undefined;
  process.on("message", ({ pid }: { pid?: number }) => (running = pid));
  // Nothing else keeps this process alive once its channel has closed, even if that happened while it was starting.
  process.once("beforeExit", () => {
    if (running) endTree(running);
    restoreOutput(scratch);
    fs.rmSync(scratch, { recursive: true, force: true });
  });
}
