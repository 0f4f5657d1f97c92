import { sampleBytes } from "./sample-bytes.mjs";

const EDITS = [
  (state, n) => (state.count += n),
  (state, n) => (state.nested.deep[`key${n % 4}`] = { n }),
  (state, n) => delete state.nested.deep[`key${n % 4}`],
  (state, n) => state.list.push({ id: n }, { id: -n }),
  (state) => state.list.pop(),
  (state) => state.list.shift(),
  (state, n) => state.list.unshift({ id: n }),
  (state, n) => state.list.splice(n % 3, 1, { id: n }),
  (state) => state.list.reverse(),
  (state) => state.list.sort((left, right) => left.id - right.id),
  (state, n) => state.list.filter(({ id }) => id < n).forEach((item) => item.id++),
  (state, n) => Object.assign(state.list.find(({ id }) => id > n) ?? {}, { found: true }),
  (state, n) => (state.list = state.list.slice(n % 2).concat([{ id: state.list.findIndex(({ id }) => id > n) }])),
  (state) => (state.list.length = Math.min(state.list.length, 2)),
  (state, n) => state.map.set(n % 4, { n }),
  (state, n) => state.map.delete(n % 4),
  (state) => state.map.forEach((entry) => entry.n++),
  (state) => (state.count = [...state.map.values(), ...state.map, ...state.set.entries()].length),
  (state, n) => state.set.add(n % 5),
  (state, n) => state.set.delete(n % 5) || state.set.has(n),
  (state, n) => n % 4 || [state.map, state.set].forEach((collection) => collection.clear()),
  (state, n) => (state.point.x = n % 2 ? NaN : -0),
  (state) => (state.moved = { wrapped: state.nested.deep, keys: Object.keys(state) }),
];

function initialState({ immerable }) {
  class Point {
    static [immerable] = true;
    x = 1;
  }
  const collections = { list: [{ id: 1 }, { id: 2 }], map: new Map([[0, { n: 0 }]]), set: new Set([1, { n: 2 }]) };
  return { count: 0, nested: { deep: {} }, point: new Point(), ...collections };
}

async function exerciseEdits(label, immer, instance, { observe }) {
  let state = initialState(immer);
  for (let round = 1; round <= 150; round++) {
    const bytes = sampleBytes(8, round * 7919);
    const before = state;
    await observe(`${label} round ${round}`, () => {
      let midway;
      const [after, patches, inverse] = instance.produceWithPatches(before, (draft) => {
        for (let index = 0; index < bytes.length; index += 2)
          EDITS[bytes[index] % EDITS.length](draft, bytes[index + 1]);
        midway = [immer.current(draft), immer.original(draft) === before, immer.isDraft(draft.nested)];
      });
      state = round % 15 === 0 ? initialState(immer) : after;
      const shared = Object.keys(before).filter((key) => before[key] === after[key]);
      return [after, midway, patches, shared, Object.isFrozen(after.list), instance.applyPatches(after, inverse)];
    });
  }
}

async function exerciseEdges(immer, { attempt }) {
  const { produce, createDraft, finishDraft } = immer;
  const cases = {
    curried: () => produce((draft, n) => void draft.push(n), [0])(undefined, 3),
    replaced: () => [produce({}, () => [1]), produce({}, () => immer.nothing), produce(1, (n) => n + 1)],
    nested: () => produce({ a: { n: 1 } }, (outer) => void (outer.b = produce(outer.a, (inner) => void inner.n++))),
    manual: () => finishDraft(Object.assign(createDraft({ n: 1 }), { m: 2 })),
    frozen: () => Object.isFrozen(immer.freeze({ map: new Map([[1, {}]]) }, true).map.get(1)),
    changedAndReturned: () => produce({ n: 1 }, (draft) => ({ n: draft.n++ })),
    defineProperty: () => produce({}, (draft) => void Object.defineProperty(draft, "n", {})),
    frozenMap: () => produce(new Map(), (draft) => void draft.set(1, 1)).set(2, 2),
    notADraft: () => immer.current({}),
    notDraftable: () => createDraft(new Date(0)),
    badRecipe: () => produce({}, 1),
    badPath: () => immer.applyPatches({}, [{ op: "add", path: ["a", "b"], value: 1 }]),
    badOperation: () => immer.applyPatches({}, [{ op: "move", path: ["a"] }]),
  };
  for (const [label, action] of Object.entries(cases)) await attempt(label, action);
}

export async function exercise(tools) {
  const immer = await tools.load("immer.js");
  immer.enableMapSet();
  immer.enablePatches();
  await exerciseEdits("default", immer, new immer.Immer(), tools);
  const strict = new immer.Immer({ autoFreeze: false, useStrictShallowCopy: true, useStrictIteration: true });
  await exerciseEdits("strict", immer, strict, tools);
  immer.enableArrayMethods();
  await exerciseEdits("array methods", immer, new immer.Immer(), tools);
  await exerciseEdges(immer, tools);
}
