// The caller's own function hides a global that does not exist. `typeof` of it must not throw.
// expect: inlined hasTelemetry
declare const telemetry: unknown;

/* @inline always */
function hasTelemetry() {
  return typeof telemetry !== "undefined";
}

function start() {
  function telemetry() {
    return "fallback";
  }
  return [hasTelemetry(), telemetry()];
}

console.log(start());

export {};
