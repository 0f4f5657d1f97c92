// After `digits.prototype[Symbol.iterator] = other`, a loop over `digits()` no longer runs the generator's body. Nor
// may such a generator be copied, since the copy would have a prototype of its own.
import type { Callee } from "../../inline/callee";
import { because, type Reason } from "../../reasons";
import type { Models } from "../model/models";

export function obstacleToWalking(
  { body, policy, isInstalled, isOfFrozenClass }: Callee,
  models: Models,
  isMarked: boolean,
): Reason | undefined {
  const model = !body?.isGenerator ? undefined : isInstalled ? models.ofProgram : models.ofPrototypes;
  const doubt = model?.doubtAboutGenerator(body?.origin, isMarked || policy.inline === "always" || !!isOfFrozenClass);
  return (
    doubt && because("overridden", "it is a generator whose 'prototype' may be changed", doubt.place ?? body?.origin)
  );
}
