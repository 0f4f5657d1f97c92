/** `three` for `three/addons/math/Capsule.js`. Undefined for a path. */
export function packageNameIn(specifier: string): string | undefined {
  return /^(?:@[^/]+\/)?[^./#][^/]*/.exec(specifier)?.[0];
}
