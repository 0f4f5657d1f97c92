// A recording that Safari's Web Inspector exports from its Timelines tab.
import { cached } from "../../../../memo";
import { addSample, frameOf, type Frame } from "../frames";
import { fieldsOf, indexOf, keyOf, listOf, numberOf, textOf, type Fields } from "./fields";

export function framesOfSafari(profile: Fields): Frame[] | undefined {
  const { samples, sampleStackTraces, sampleDurations } = fieldsOf(profile.recording);
  if (!Array.isArray(samples) && !Array.isArray(sampleStackTraces)) return undefined;
  // Later versions keep the page's samples and each worker's apart.
  const targets = Array.isArray(samples)
    ? samples.map(fieldsOf)
    : [{ stackTraces: sampleStackTraces, durations: sampleDurations }];

  const callees = new Map<Frame | undefined, Map<string, Frame>>();
  const calleeOf = (caller: Frame | undefined, { name, url, line, column }: Fields): Frame =>
    cached(
      cached(callees, caller, () => new Map()),
      keyOf(name, url, line, column),
      () => {
        const place = { url: textOf(url), lineNumber: indexOf(line) - 1, columnNumber: indexOf(column) - 1 };
        return frameOf({ functionName: textOf(name), ...place }, caller);
      },
    );
  for (const { stackTraces, durations } of targets)
    for (const [index, trace] of listOf(stackTraces).entries()) {
      const stack = listOf(fieldsOf(trace).stackFrames).map(fieldsOf);
      const frame = stack.reduceRight<Frame | undefined>(calleeOf, undefined);
      const { line, column } = fieldsOf(stack[0]?.expressionLocation);
      if (frame) addSample(frame, numberOf(listOf(durations)[index]), indexOf(line), indexOf(column));
    }
  return [...callees.values()].flatMap((frames) => [...frames.values()]);
}
