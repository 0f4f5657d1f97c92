// Loaded into each Node process of the command that is being profiled.
import fs from "node:fs";
import { Session } from "node:inspector";
import path from "node:path";
import { threadId } from "node:worker_threads";

const { TS_INLINABLE_PROFILES: folder, TS_INLINABLE_PROFILER: profiler } = process.env;

if (folder) {
  const session = new Session();
  session.connect();
  if (profiler === "heap") {
    const options = {
      samplingInterval: 1 << 17,
      includeObjectsCollectedByMajorGC: true,
      includeObjectsCollectedByMinorGC: true,
    };
    session.post("HeapProfiler.startSampling", options);
  } else {
    session.post("Profiler.enable");
    session.post("Profiler.setSamplingInterval", { interval: 250 });
    session.post("Profiler.start");
  }
  // Within one thread the inspector answers at once.
  process.on("exit", () =>
    session.post(profiler === "heap" ? "HeapProfiler.stopSampling" : "Profiler.stop", (error, result) => {
      const { profile } = (result ?? {}) as { profile?: object };
      if (!error) fs.writeFileSync(path.join(folder, `${process.pid}-${threadId}.json`), JSON.stringify(profile));
    }),
  );
}
