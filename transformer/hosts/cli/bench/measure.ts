import { fork } from "node:child_process";
import path from "node:path";
import { UserError } from "../user-error";

export interface Job {
  build: "called" | "inlined";
  module: string;
  name: string;
  args: unknown[];
}

export interface Measurement {
  /** What the first call returned. */
  result: unknown;
  /** For one call. */
  nanoseconds: number;
}

export type Reply = Measurement | { failure: string };

/** Times the job in a process of its own, so that what the engine learnt from one build cannot help or harm the other. */
export function measure(job: Job): Promise<Measurement> {
  return new Promise((resolve, reject) => {
    const child = fork(path.join(__dirname, "worker.js"), {
      // Unlike JSON, this keeps NaN, -0, bigints and typed arrays.
      serialization: "advanced",
      stdio: ["ignore", "ignore", "inherit", "ipc"],
    });
    let reply: Reply = { failure: "it ended before it was timed" };
    child.on("message", (message: Reply) => (reply = message));
    child.on("error", reject);
    child.on("close", () => {
      if ("failure" in reply) reject(new UserError(`'${job.name}' failed in the ${job.build} build: ${reply.failure}`));
      else resolve(reply);
    });
    child.send(job);
  });
}
