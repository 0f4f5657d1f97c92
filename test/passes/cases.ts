// For each pass, bodies that it changes, with what they become, and bodies that it must keep. See harness.ts.
export const CASES: Record<string, { acts: [string, string][]; keeps: string[] }> = {
  propagate: {
    acts: [
      ["const $n = 2; const $m = a; return $m + $n * 3;", "return a + 6;"],
      ["const $old = a; if (b) { a = 5; return a; } return $old;", "if (b) { a = 5; return a; } return a;"],
    ],
    keeps: [
      "const $old = a; a = 5; return $old;",
      "const $old = a; for (const item of list) { log($old); a = item; }",
      "const $old = a; try { a = 5; log(b.x.y); } catch { return $old; }",
      "const $old = a; const bump = () => a++; bump(); return $old;",
    ],
  },
  sinkTemporaries: {
    acts: [["const $first = log(1); const $second = log(2); return $first + $second;", "return log(1) + log(2);"]],
    keeps: ["const $first = log(1); log(2); return $first;", "const $first = log(1); return a && $first;"],
  },
  coalesce: {
    acts: [
      [
        "let total = log(); let $sum = total; $sum += a; total = $sum; return total;",
        "let total = log(); total = total; total += a; return total;",
      ],
    ],
    keeps: ["let total = log(); let $sum = total; $sum += a; log(total); total = $sum; return total;"],
  },
  assignResultsInPlace: {
    acts: [
      [
        "let total = 0; let $result; if (a) $result = 1; else $result = 2; total = $result; return total;",
        "let total = 0; if (a) { total = 1; } else { total = 2; } return total;",
      ],
    ],
    keeps: ["let total = 0; let $result; try { $result = 1; } finally { log(total); } total = $result; return total;"],
  },
  forwardValues: {
    acts: [
      ["let $ok = false; log($ok); $ok = a; return $ok;", "let $ok = false; log(false); $ok = a; return a;"],
      [
        'let $tag = "not a short one"; log($tag, $tag === "other"); $tag = a;',
        'let $tag = "not a short one"; log($tag, "not a short one" === "other"); $tag = a;',
      ],
      [
        "let $ok = null; if (a) $ok = 1; return b && $ok ? $ok : 0;",
        "let $ok = null; if (a) { $ok = 1; } return b && $ok ? 1 : 0;",
      ],
    ],
    keeps: [
      "let $ok = false; if (a) $ok = true; return $ok;",
      "let $ok = 0; if (a) $ok = 1; return b || $ok ? $ok : 2;",
    ],
  },
  dropDeadCode: {
    acts: [["const $unused = log(1); const $copy = a; return b;", "log(1); return b;"]],
    keeps: ["a * 2; return b;"],
  },
  dropDeadStores: {
    acts: [
      ["let $n = log(1); $n = 2; return $n;", "log(1); let $n; $n = 2; return $n;"],
      [
        "let $n = 0; for (const item of list) { $n = log(); $n = item; } return $n;",
        "let $n = 0; for (const item of list) { log(); $n = item; } return $n;",
      ],
    ],
    keeps: [
      "let $n = 0; for (const item of list) { log($n); $n = item; }",
      "let $n = 0; try { $n = 1; log(a.x.y); $n = 2; } catch { } return $n;",
      "let $n = 0; const peek = () => $n; $n = 1; log(peek()); $n = 2; return $n;",
    ],
  },
  dropRepeatedChecks: {
    acts: [["const $n = -a; log($n | 0); $n | 0;", "const $n = -a; log($n | 0);"]],
    keeps: ["const $n = -b; log(a && $n | 0); $n | 0;"],
  },
  tidyControl: {
    acts: [["if (true) log(1); else log(2);", "log(1);"]],
    keeps: ["if (a) log(1); else log(2);"],
  },
  tidyDeclarations: {
    acts: [["let $n; log(); $n = a; return $n;", "log(); let $n = a; return $n;"]],
    keeps: ["let $n; log($n); $n = a; return $n;"],
  },
  narrowScopes: {
    acts: [["let $n; if (a) { $n = log(); log($n); }", "if (a) { let $n; $n = log(); log($n); }"]],
    keeps: ["let $n; for (const item of list) { log($n); $n = item; }"],
  },
  threadBranches: {
    acts: [
      [
        "let $ok; if (a) $ok = true; else $ok = false; const n = $ok ? log(1) : 2; return n;",
        "let $ok; let n; if (a) { $ok = true; n = $ok ? log(1) : 2; } else { $ok = false; n = $ok ? log(1) : 2; } return n;",
      ],
      [
        "const x = a ? 1 : 0; if (x) log(1); const y = b ? 1 : 0; if (y) log(x);",
        "let x; if (a) { x = 1; log(1); } else { x = 0; } let y; if (b) { y = 1; log(x); } else { y = 0; }",
      ],
      [
        "let $ok; if (a) $ok = true; else $ok = false; if ($ok) log(1); else log(2);",
        "let $ok; if (a) { $ok = true; log(1); } else { $ok = false; log(2); }",
      ],
    ],
    keeps: [
      "let $ok; if (a) $ok = true; else $ok = false; return log($ok ? 1 : 2);",
      "let $ok; if (a) $ok = b; else $ok = list; if ($ok) log(1); else log(2);",
    ],
  },
  branchOnTags: {
    acts: [
      [
        "const $kind = a ? 1 : 2; switch ($kind) { case 1: return log(1); case 2: return log(2); }",
        "const $kind = a ? 1 : 2; { if ($kind === 1) { return log(1); } else { return log(2); } }",
      ],
    ],
    keeps: ["const $kind = a ? 1 : 2; switch ($kind) { case 1: log(1); case 2: log(2); }"],
  },
  liftExpansions: {
    acts: [
      ["return log(1) + inlined(() => { log(2); return 3; });", "const value = log(1); log(2); return value + 3;"],
    ],
    keeps: ["return a && inlined(() => { log(2); return 3; });"],
  },
  liftLargeExpansions: {
    acts: [
      [
        "return a && inlined(() => { for (const item of list) log(item); return 3; });",
        "let value = a; if (value) { for (const item of list) { log(item); } value = 3; } return value;",
      ],
    ],
    keeps: ["return a && inlined(() => { log(2); return 3; });"],
  },
  flattenExpansions: {
    acts: [["return a && inlined(() => { log(2); return 3; });", "return a && (log(2), 3);"]],
    keeps: ["return (() => inlined(() => { log(2); return 3; }))();"],
  },
  nameRecords: {
    acts: [["return { x: a, y: b }.x;", "return inlined(() => { const record = { x: a, y: b }; return record.x; });"]],
    keeps: ["return { x: a }.toString();"],
  },
  replaceRecords: {
    acts: [
      [
        "const point = { x: a, y: b }; return point.x + point.y;",
        "let pointX = a; let pointY = b; return pointX + pointY;",
      ],
    ],
    keeps: ["const point = { x: a, y: b }; log(point); return point.x;"],
  },
  replaceEscapingRecords: {
    acts: [
      [
        "const point = { x: a }; if (b) return point; return point.x;",
        "let pointX = a; if (b) { return { x: pointX }; } return pointX;",
      ],
      [
        "const point = { x: a }; log(point.x); if (b) log(point);",
        "let pointX = a; log(pointX); if (b) { log({ x: pointX }); }",
      ],
    ],
    keeps: ["const point = { x: a }; log(point); return point.x;"],
  },
  mergeOutcomes: {
    acts: [
      [
        "const out = { x: 0 }; let $result; if (a) $result = out; else $result = out; return $result.x;",
        "const out = { x: 0 }; let $result; if (a) { out; } else { out; } return out.x;",
      ],
      [
        "let $result; const low = log(); if (a) $result = low; else return; return $result;",
        "let $result; const low = log(); if (a) { low; } else { return; } return low;",
      ],
    ],
    keeps: [
      "let out = { x: 0 }; let $result; if (a) $result = out; else $result = out; out = b; return $result.x;",
      "let $result; for (const item of list) $result = item; return $result;",
    ],
  },
  makeFlagsBoolean: {
    acts: [["const $hit = a ? true : null; return $hit !== null;", "const $hit = a ? true : false; return $hit;"]],
    keeps: ["const $hit = a ? true : null; log($hit); return $hit !== null;"],
  },
  spellOutSpreads: {
    acts: [
      ["const point = { x: a }; return { ...point, y: b };", "const point = { x: a }; return { x: point.x, y: b };"],
    ],
    keeps: ["const point = { x: a }; Object.assign(point, b); return { ...point };"],
  },
  holdCreatedObjects: {
    acts: [
      [
        "const made = Object.create(Point.prototype); made.x = a; return made;",
        "const made = created(Point, { x: a }); return made;",
      ],
    ],
    keeps: ["const made = Object.create(Point.prototype); made.move = a; return made;"],
  },
  makeCreatedObjects: {
    acts: [
      [
        "return created(Point, { x: a });",
        "return inlined(() => { const made = Object.create(Point.prototype); made.x = a; return made; });",
      ],
    ],
    keeps: ["return { x: a };"],
  },
  proveGuards: {
    acts: [["const point = { x: a }; check(point.move); return point.x;", "const point = { x: a }; return point.x;"]],
    keeps: ["check(a.move); return 1;"],
  },
  dropReceiverChecks: {
    acts: [
      ["log(a.x); check(a.move); return 1;", "log(a.x); return 1;"],
      ["a = b; log(a.x); check(a.move); return 1;", "a = b; log(a.x); return 1;"],
      ["while (a.x) { check(a.move); a = 0; }", "while (a.x) { a = 0; }"],
      ["check(a.move); const $to = b; check(a.stop); return $to;", "check(a.move); const $to = b; return $to;"],
      ["check(a.move); return a === undefined;", "check(a.move); return false;"],
    ],
    keeps: [
      "log(a?.x); check(a.move); return 1;",
      "check(a.move); a = b; return a === undefined;",
      "log(a.x); a = undefined; check(a.move); return 1;",
      "log(a[(a = undefined)]); check(a.move); return 1;",
      "log(a.x); for (const item of list) { check(a.move); a = undefined; }",
    ],
  },
  reuseValues: {
    acts: [
      [
        "const turn = +a; for (const item of list) log(Math.cos(turn), Math.cos(item));",
        "const turn = +a; const cosValue = Math.cos(turn); for (const item of list) { log(cosValue, Math.cos(item)); }",
      ],
      ["return b && (a.x === 1 || a.x === 2);", "let x; return b && ((x = a.x) === 1 || x === 2);"],
      ["while (a.x) a = a.x;", "let x; while (x = a.x) { a = x; }"],
      [
        "const first = a.x; return [first, a.x];",
        "let x; const first = inlined(() => { x = a.x; return x; }); return [first, x];",
      ],
      [
        "const first = a.x; b.y = 7; return [first, a.x];",
        "let x; const first = inlined(() => { x = a.x; return x; }); b.y = 7; return [first, x];",
      ],
      [
        "let found; for (let i = 0; i !== 2; i++) found = a.x; return found;",
        "let found; if (0 !== 2) { let x; inlined(() => { x = a.x; return x; }); for (let i = 0; i !== 2; i++) { found = x; } } return found;",
      ],
      [
        "let i = 0; while (i !== a.x) { if (i++ === 3) { b.x = a.x; return; } }",
        "let i = 0; let x; inlined(() => { x = a.x; return x; }); while (i !== x) { if (i++ === 3) { b.x = x; return; } }",
      ],
      [
        "for (const item of list) log(pure(square(a)));",
        "let squareValue; for (const item of list) { log(squareValue ??= square(a)); }",
      ],
      [
        "for (const item of list) { log(pure(square(a))); if (b) { a = item; break; } }",
        "let squareValue; for (const item of list) { log(squareValue ??= square(a)); if (b) { a = item; break; } }",
      ],
      [
        "log(pure(square(a))); return pure(square(a));",
        "let squareValue; log(inlined(() => { squareValue = pure(square(a)); return squareValue; })); return squareValue;",
      ],
    ],
    keeps: [
      "const first = a.x; b.x = 7; return [first, a.x];",
      "for (let i = 0; i !== 2; i++) b.x = a.x;",
      "for (let i = 0; i !== 2; i++) log(a.x);",
      "let found; for (let i = 0; i !== 2; i++) if (a) found = a.x; return found;",
      "let found; for (let i = 0; i !== 2; i++) { if (!a) continue; found = a.x; } return found;",
      "let found; for (let i = 0; i !== 2; i++) { b.y = i; found = a.x; } return found;",
      "let found; for (var i = 0; i !== 0; i++) found = a.x; return [found, i];",
      "for (const item of list) { log(pure(square(a))); a = item; }",
      "for (const item of list) if (b) { const twice = item * 2; log(pure(square(twice))); break; }",
      "a = b; for (const item of list) { break; log(pure(square(a))); }",
      "log(pure(square(a))); if (b) a = 7; return pure(square(a));",
      "return [Math.cos(a), Math.cos(a)];",
      "let turn = +a; for (const item of list) { log(Math.cos(turn)); turn++; }",
      "return [pure(square(0)), pure(square(b))];",
    ],
  },
  finishCopies: {
    acts: [
      [
        "const $copy = { ...a }; log(); return { ...$copy, x: b };",
        "const $copy = { ...a }; log(); return inlined(() => { $copy.x = b; return $copy; });",
      ],
    ],
    keeps: [
      "const $copy = { ...a }; for (const x of list) log({ ...$copy, x });",
      "const $copy = { ...a }; return [{ ...$copy, x: b }, $copy];",
      "const $copy = { ...a }; return { ...$copy, x: () => b }.x.name;",
    ],
  },
  threadExits: {
    acts: [
      [
        "let $found; $search: { for (let i = 0; i < 2; i++) if (i === a) { $found = true; break $search; } $found = false; } if (!$found) log(b);",
        "let $found; $search: { for (let i = 0; i < 2; i++) { if (i === a) { $found = true; break $search; } } $found = false; log(b); }",
      ],
    ],
    keeps: [
      "let $found; $search: { if (a) { $found = b; break $search; } $found = false; } if ($found) log(b);",
      "let $found; $search: { for (const item of list) if (a) { $found = true; break $search; } $found = false; } if ($found) log(b);",
    ],
  },
  hoistFromCallbacks: {
    acts: [
      [
        "const turn = +a; return list.map((n) => n * Math.cos(turn) + Math.cos(turn));",
        "const turn = +a; const cosValue = Math.cos(turn); return list.map(n => n * cosValue + cosValue);",
      ],
    ],
    keeps: [
      "const turn = a; return list.map(() => Math.cos(turn));",
      "let turn = +a; return list.map((n) => Math.cos(turn) + (turn = n));",
      "const turn = +a; if (b) return list.map(() => Math.cos(turn));",
      "const turn = +a; log(() => Math.cos(turn));",
    ],
  },
  testForMissingReceivers: {
    acts: [["check(a.move); return 1;", "a == null && check(a.move); return 1;"]],
    keeps: ["check(log(a).move); return 1;"],
  },
  holdModuleObjects: {
    acts: [
      [
        "if (a) { _spot.x = _spot.x + _spot.x; log(_spot.x); } else log(_spot.x);",
        "if (a) { const spot = _spot; spot.x = spot.x + spot.x; log(spot.x); } else { log(_spot.x); }",
      ],
    ],
    keeps: ["log(a && _spot.x + _spot.x + _spot.x + _spot.x);", "log(_spot.x, () => _spot.x + _spot.x + _spot.x);"],
  },
  foldTables: {
    acts: [["return TABLE[1];", "return 20;"]],
    keeps: ["return TABLE[a];"],
  },
  fusePushes: {
    acts: [
      [
        "const kept = []; if (a) kept.push(log(b)); return kept.length;",
        "let keptLength = 0; if (a) { log(b); keptLength++; } return keptLength;",
      ],
      [
        "const kept = []; if (a) kept.push(b); let last; for (let at = 0; at < kept.length; at++) last = kept[at]; return last;",
        "let keptLength = 0; let last; if (a) { { const item = b; const index = keptLength++; last = item; } } return last;",
      ],
    ],
    keeps: [
      "const kept = []; kept.push(a); log(1); for (let at = 0; at < kept.length; at++) log(kept[at]);",
      "const kept = []; kept.push(a); let last; last = 5; for (let at = 0; at < kept.length; at++) last = kept[at]; return last;",
      "const kept = []; kept.push(a); const late = b; let last; for (let at = 0; at < kept.length; at++) last = [late, kept[at]]; return last;",
      "const kept = []; for (let i = 0; i < 2; i++) kept.push(i); let all; for (let at = 0; at < kept.length; at++) all = [all, kept[at], kept.length]; return all;",
      "const kept = []; const size = kept.length; kept.push(a); let last; for (let at = 0; at < size; at++) last = kept[at]; return last;",
      "const kept = []; kept.push(a, b); return kept.length;",
    ],
  },
  indexLoops: {
    acts: [
      [
        "for (const item of list) log(item);",
        "const list2 = list; for (let index = 0; index < list2.length; index++) { const item = list2[index]; log(item); }",
      ],
    ],
    keeps: ["for (const item of a) log(item);"],
  },
  chooseLoops: {
    acts: [
      [
        "const cells = new Int32Array(2); for (let i = 0; i < 2; i++) cells[i] = a; return cells[1];",
        "const cells = new Int32Array(2); for (let i = 0; i < 2; i++) { cells[i] = a; } return cells[1]; // unroll",
      ],
    ],
    keeps: ["const cells = new Int32Array(2); for (let i = 0; i < 2; i++) cells[i] = a; return cells;"],
  },
  unrollLoops: {
    acts: [
      ["/* @unroll */ for (let i = 0; i < 2; i++) log(i);", "{ { const i = 0; log(i); } { const i = 1; log(i); } }"],
    ],
    keeps: ["/* @unroll */ for (let i = 0; i < a; i++) log(i);"],
  },
  splitArrays: {
    acts: [
      [
        "const bytes = new Uint8Array(2); bytes[1] = a; return bytes[1];",
        "let bytes1 = 0 & 255; bytes1 = a & 255; return bytes1;",
      ],
    ],
    keeps: ["const cells = new Array(2); cells[5] = a; return cells.length;"],
  },
  spellOutFilledArrays: {
    acts: [
      [
        "const row = new Array(2).fill(0); const copy = row; return copy;",
        "const row = [0, 0]; const copy = row; return copy;",
      ],
    ],
    keeps: ["const row = new Int8Array(2).fill(0); const copy = row; return copy;"],
  },
  unwrapPureCalls: {
    acts: [["return pure(square(a));", "return square(a);"]],
    keeps: ["return () => pure(square(a));"],
  },
  makeCarriesBranchless: {
    acts: [["return ((a >>> 0) + (b >>> 0)) / 4294967296 | 0;", "return ((a >>> 0) + (b >>> 0) > 4294967295) | 0;"]],
    keeps: ["return (a + b) / 4294967296 | 0;"],
  },
  mergeWraps: {
    acts: [["return (a | 0) >>> 0;", "return a >>> 0;"]],
    keeps: ["return (a | 1) >>> 0;"],
  },
};
