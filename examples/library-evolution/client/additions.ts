// With named imports, one missing symbol would stop the whole module from loading.
import * as library from "evolving";

// No call is inlined. Whether one is depends on the client's options, so a library cannot count on it.
export const uses: Record<string, () => string> = {
  unmarked: () => library.addedUnmarked(),
  "@inlinable": () => /* @inline never */ library.addedInlinable(),
  "@alwaysEmitIntoClient": () => /* @inline never */ library.addedEmitted(),
};
