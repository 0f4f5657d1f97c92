// TypeScript watches a package's types. A build that copies from its JavaScript has to watch that as well.
import type TS from "typescript";
import type { Session } from "../../session";
import type { Compiler } from "../compiler";

export interface PackageWatcher {
  /** For the watch host, which registers its own watchers through it. */
  system: TS.System;
  follow(session: Session): void;
}

export function watchPackages(ts: Compiler): PackageWatcher {
  const callbacks = new Map<string, TS.FileWatcherCallback>();
  /** For each watched file of a package, one of the project's that rests on it. */
  const users = new Map<string, string>();
  const watchFile = ts.sys.watchFile as NonNullable<TS.System["watchFile"]>;
  const system: TS.System = {
    ...ts.sys,
    watchFile(fileName, callback, ...rest) {
      callbacks.set(fileName, callback);
      return watchFile(fileName, callback, ...rest);
    },
  };
  // Told that one source changed, the compiler makes a new program, whose fingerprints show all that is stale.
  const onChange = (input: string): void => {
    const user = users.get(input) as string;
    callbacks.get(user)?.(user, ts.FileWatcherEventKind.Changed);
  };
  const follow = (session: Session): void => {
    const importer = session.files.find((file) => session.mayChange(file))?.fileName;
    if (!importer) return;
    for (const input of session.installedInputsOf()) {
      if (!users.has(input)) watchFile(input, () => onChange(input), 500);
      users.set(input, importer);
    }
  };
  return { system, follow };
}
