import type TS from "typescript";
import type { Reason } from "../reasons";

/** Unwinds an expansion that cannot be finished. It is no `Error`, which would record a stack for every kept call. */
export class Refusal {
  constructor(
    readonly reason: Reason,
    private readonly isExplained = false,
  ) {}

  /** The same refusal, as seen from the call whose body holds the call of `name`. */
  within(name: string, call: TS.Node | undefined): Refusal {
    const { reason } = this;
    if (this.isExplained || ["recursive", "tooDeep", "tooLarge"].includes(reason.name)) return this;
    return new Refusal(
      { ...reason, text: `it needs '${name}' inlined, but ${reason.text}`, cause: reason.cause ?? call },
      true,
    );
  }
}
