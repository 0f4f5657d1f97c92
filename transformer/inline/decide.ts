// Markers, options and cost to a wish: expand this call or keep it. Whether it can be expanded is asked elsewhere.
import { isDeclaredInlinable, type CallMarker } from "../ir/policy";
import type { Settings } from "../options";
import { because, type Reason } from "../reasons";
import type { Callee } from "./callee";
import type { Verdict } from "./cost";

export interface Wish extends Verdict {
  /** `required` fails the build if it cannot be met. `if smaller` is decided by trying. */
  strength: "required" | "wanted" | "if smaller" | "keep";
}

export interface Request {
  marker: CallMarker | undefined;
  callee: Callee | undefined;
  isCold: boolean;
  weigh(isHinted: boolean): Verdict;
}

/** Undefined for a call that is not considered at all. */
export function decide({ marker, callee, isCold, weigh }: Request, { optimize, auto }: Settings): Wish | undefined {
  const keep = (reason: Reason): Wish => ({ strength: "keep", reason });
  const inline = marker ?? callee?.policy.inline;
  const subject = marker ? "the call" : "the function";
  if (inline === "never") return keep(because("markedNever", `${subject} is marked '@inline never'`));
  if (inline === "always") {
    return {
      strength: marker || !callee?.isIndirect ? "required" : "wanted",
      reason: because("markedAlways", `${subject} is marked '@inline always'`),
    };
  }
  if (callee?.policy.inline === "never") return keep(because("markedNever", "the function is marked '@inline never'"));

  const isHinted = inline === "optimized" || isDeclaredInlinable(callee?.policy);
  if (!isHinted && !callee?.isInstalled && (!auto || !callee || callee.isFromPackage)) return undefined;
  if (optimize === "none") return keep(because("notOptimizing", `'optimize' is "none"`));
  if (auto === "all") return { strength: "wanted", reason: because("everyCall", `'auto' is "all"`) };
  if (isCold) return keep(because("coldPath", "the call is on a cold path"));
  if (optimize === "size")
    return { strength: "if smaller", reason: because("noLarger", "the expansion is no larger than the call") };
  // An expansion that is going to be refused is still wanted, so that the report gives the real obstacle.
  const verdict: Verdict = callee?.body ? weigh(isHinted) : { reason: because("worthIt", "it is marked for inlining") };
  return { ...verdict, strength: verdict.reason.name === "worthIt" ? "wanted" : "keep" };
}
