import { callsHidden, emitted, inlinable, interfaceOnly, unmarked } from "evolving";

export const uses: Record<string, () => string> = {
  unmarked: () => unmarked(),
  "@export(interface)": () => interfaceOnly(),
  "@inlinable, call inlined": () => /* @inline always */ inlinable(),
  "@inlinable, call kept": () => /* @inline never */ inlinable(),
  "@alwaysEmitIntoClient, call inlined": () => /* @inline always */ emitted(),
  "@alwaysEmitIntoClient, call kept": () => /* @inline never */ emitted(),
  "@usableFromInline, from an inlined body": () => /* @inline always */ callsHidden(),
};
