import os from "node:os";

export function describeMachine() {
  return `${os.cpus()[0]?.model.trim()}, ${os.availableParallelism()} cores, ${os.type()} ${os.arch()}`;
}
