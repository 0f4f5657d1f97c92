// What the checks do at run time. They use only ES5's library, and read descriptors, so that they run no getter.
//
// Each class's module notes its promised functions in one table, since a caller may know the class only as a type. The
// table hangs on `Function`, which every engine has, and nothing is added to the user's own objects.

/** Files of different builds share the table, so a change to its layout needs a new name. */
const TABLE = JSON.stringify("ts-inlinable verify 1");

/** What is known of a member's home, for when its module has noted nothing. */
export const HOME = {
  unknown: 0,
  prototype: 1,
  prototypeWithNoBase: 2,
  alwaysNoted: 4,
  mayLack: 8,
  ofFunction: 16,
} as const;

/** A sampled check is made each of this many first times that it is reached. */
const UNSAMPLED = 1_000;

export const HELPER_SOURCES = {
  brokenPromise: `function (promise) {
    throw new Error("ts-inlinable: broken promise at " + promise);
  }`,

  findProperty: `function (object, key) {
    for (let holder = Object(object); holder; holder = Object.getPrototypeOf(holder)) {
      const found = Object.getOwnPropertyDescriptor(holder, key);
      if (found) return { holder: holder, isData: "value" in found, value: found.value, get: found.get, set: found.set };
    }
    return { isData: true };
  }`,

  originalsOf: `function (id) {
    if (!Function[${TABLE}] && Object.isExtensible(Function))
      Object.defineProperty(Function, ${TABLE}, { value: Object.create(null) });
    const table = Function[${TABLE}] || {};
    return table[id] || (table[id] = { functions: [], isShared: !!Function[${TABLE}] });
  }`,

  // A static initialiser may call a method before its class is complete, and so before it can be noted.
  expectOriginal: `function (id) {
    const originals = originalsOf(id);
    originals.isExpected = true;
    originals.holder = undefined;
  }`,

  noteOriginal: `function (id, holder, key, part) {
    const originals = originalsOf(id);
    originals.holder = holder;
    originals.functions.push(findProperty(holder, key)[part]);
  }`,

  verifyOriginal: `function (id, key, part, promise) {
    const originals = originalsOf(id);
    if (originals.holder && originals.functions.lastIndexOf(findProperty(originals.holder, key)[part]) < 0)
      brokenPromise(promise);
  }`,

  // A missing receiver fails as the access that was expanded would have. A package on disk notes nothing, but the text
  // of a class holds that of each method that was written in it. A function's prototype cannot be known by its
  // `constructor`, which it may lack, and whose `prototype` may have been replaced since.
  verifyReceiver: `function (object, id, key, part, home, promise, className) {
    if (object === null || object === undefined) return part === "set" ? (object[key] = undefined) : object[key];
    const found = findProperty(object, key);
    const originals = originalsOf(id);
    if (home & ${HOME.mayLack} && found.isData && typeof found.value !== "function") return object;
    if (typeof found[part] !== "function") brokenPromise(promise);
    if (originals.holder) {
      if (originals.functions.lastIndexOf(found[part]) < 0) brokenPromise(promise);
    } else if (home & ${HOME.alwaysNoted} && originals.isShared && !originals.isExpected) {
      brokenPromise(promise);
    } else if (home & ${HOME.prototype | HOME.prototypeWithNoBase}) {
      const owner = findProperty(found.holder, "constructor").value;
      const isPrototype = home & ${HOME.ofFunction} ? found.holder !== object : typeof owner === "function" && owner.prototype === found.holder;
      if (!isPrototype) brokenPromise(promise);
      const above = Object.getPrototypeOf(found.holder);
      if (home & ${HOME.prototypeWithNoBase} && above && Object.getPrototypeOf(above)) brokenPromise(promise);
      if (className && owner.name === className && originals.written !== found[part]) {
        const text = Function.prototype.toString.call(owner);
        if (/^class\\b/.test(text) && text.indexOf(Function.prototype.toString.call(found[part])) < 0) brokenPromise(promise);
        originals.written = found[part];
      }
    }
    return object;
  }`,

  // The standard test of `instanceof` is on `Function.prototype`, one step below the end of the chain.
  verifyLayout: `function (owner, fields, mayAnswerInstanceOf, promise) {
    for (let index = 0; index < fields.length; index++)
      if (!findProperty(owner.prototype, fields[index]).isData) brokenPromise(promise);
    if (mayAnswerInstanceOf || typeof Symbol !== "function" || !Symbol.hasInstance) return;
    const holder = findProperty(owner, Symbol.hasInstance).holder;
    if (holder && Object.getPrototypeOf(Object.getPrototypeOf(holder))) brokenPromise(promise);
  }`,

  verifyMethods: `function (object, keys, promise) {
    for (let index = 0; index < keys.length; index++) if (!findProperty(object, keys[index]).holder) brokenPromise(promise);
    return object;
  }`,

  verifySame: `function (value, earlier, promise) {
    if (value !== earlier && (value === value || earlier === earlier)) brokenPromise(promise);
    return value;
  }`,

  verifyClass: `function (object, owner, promise) {
    if (object.constructor !== owner) brokenPromise(promise);
  }`,

  // Outside Node there is no disk, and whatever bundled this has fixed the package's version.
  verifyRelease: `function (resolve, relative, hash, promise) {
    if (typeof process !== "object" || !process.getBuiltinModule) return;
    const load = process.getBuiltinModule;
    let found;
    try {
      const entry = resolve();
      const url = entry.indexOf("file:") === 0 ? entry : load("url").pathToFileURL(entry);
      found = load("crypto").createHash("sha256").update(load("fs").readFileSync(new URL(relative, url))).digest("hex");
    } catch (error) {
      if (error.code !== "ENOENT") return;
    }
    if (found !== hash) brokenPromise(promise);
  }`,

  verifyPresent: `function (value, promise) {
    if (value === null || value === undefined) brokenPromise(promise);
    return value;
  }`,

  // A missing value converts without running any code, and `list[i] + 1` past the end is common. With `1n` it throws.
  verifyPrimitive: `function (value, kinds, promise) {
    if (kinds !== "bigint" && (typeof value === "number" || value === null || value === undefined)) return value;
    if (kinds.indexOf(typeof value) < 0) brokenPromise(promise);
    return value;
  }`,

  // `kinds` is for a field that is converted where it stands.
  verifyField: `function (object, key, promise, kinds, promiseOfKinds) {
    if (object === null || object === undefined) return object;
    const own = typeof object === "object" && Object.getOwnPropertyDescriptor(object, key);
    const found = own && own.writable ? own : findProperty(object, key);
    if (found !== own && !found.isData && !(key === "length" && isRealArray(object))) brokenPromise(promise);
    if (kinds) verifyPrimitive(found.value, kinds, promiseOfKinds);
    return object;
  }`,

  // `path` leads to the field through the rest of an optional chain, or through a pattern.
  verifyPath: `function (object, path, promise, kinds, promiseOfKinds) {
    let value = object;
    for (let step = 0; step < path.length - 1 && value !== null && value !== undefined; step++)
      value = findProperty(value, path[step]).value;
    verifyField(value, path[path.length - 1], promise, kinds, promiseOfKinds);
    return object;
  }`,

  isRealArray: `function (value) {
    return Array.isArray(value) || (typeof ArrayBuffer === "function" && ArrayBuffer.isView(value) && 0 <= value.BYTES_PER_ELEMENT);
  }`,

  verifyArray: `function (list, promise, index, mayBeHole, kinds, promiseOfKinds) {
    if (list === null || list === undefined) return list;
    if (!isRealArray(list) || Object(index) === index) brokenPromise(promise);
    if (!Array.isArray(list)) {
      if (index === "length" && !isStandard(findProperty(list, index).holder, list)) brokenPromise(promise);
      if (kinds && typeof index === "number") verifyPrimitive(list[index], kinds, promiseOfKinds);
      return list;
    }
    if (typeof index !== "number") return list;
    const found = findProperty(list, index);
    if (!found.isData || (!mayBeHole && found.holder !== list && index >>> 0 === index && index < list.length))
      brokenPromise(promise);
    if (kinds) verifyPrimitive(found.value, kinds, promiseOfKinds);
    return list;
  }`,

  verifiedElement: `function (list, index, promise, mayBeHole) {
    return verifyArray(list, promise, index, mayBeHole)[index];
  }`,

  // An array from another realm, as under Jest, has that realm's functions, so there is none to compare with.
  isBuiltIn: `function (value, name) {
    return typeof value === "function" && value.name === name && !value.prototype;
  }`,

  // The prototypes of arrays and of all typed arrays are one step below the end of the chain, and a subclass's is not.
  isStandard: `function (holder, list) {
    const above = holder && holder !== list && Object.getPrototypeOf(holder);
    return !!above && !Object.getPrototypeOf(above);
  }`,

  verifyIteration: `function (list, promise) {
    if (verifyArray(list, promise, "length") === null || list === undefined) return list;
    if (typeof Symbol === "function" && Symbol.iterator) {
      const found = findProperty(list, Symbol.iterator);
      if (!isBuiltIn(found.value, "values") || !isStandard(found.holder, list)) brokenPromise(promise);
      if (!isBuiltIn(findProperty(verifyAttached(found.value, list, promise), "next").value, "next")) brokenPromise(promise);
    }
    if (Array.isArray(list)) for (let index = 0; index < list.length; index++) verifyArray(list, promise, index);
    return list;
  }`,

  // A typed array's methods and its iterator throw once its buffer is detached or has shrunk.
  verifyAttached: `function (method, receiver, promise) {
    try {
      return method.call(receiver);
    } catch (error) {
      brokenPromise(promise);
    }
  }`,

  verifyEachTurn: `function (iterable, promise) {
    if (iterable === null || iterable === undefined || typeof Symbol !== "function") return iterable;
    const iterator = iterable[Symbol.iterator]();
    const next = iterator.next;
    iterator.next = function () {
      return verifyAttached(next, iterator, promise);
    };
    return iterator;
  }`,

  // A subclass's `map` would make an instance of the subclass. `Array.prototype` is itself an array, and theirs is not.
  verifyArrayMethod: `function (list, promise, name, isTyped) {
    if (verifyIteration(list, promise) === null || list === undefined) return list;
    const isOfOtherClass = Array.isArray(list) ? isTyped || !Array.isArray(Object.getPrototypeOf(list)) : !isTyped;
    const found = findProperty(list, name);
    if (isOfOtherClass || !isStandard(found.holder, list) || !isBuiltIn(found.value, name)) brokenPromise(promise);
    if (Array.isArray(list) && findProperty(list, "constructor").holder === list) brokenPromise(promise);
    return list;
  }`,

  verifyRecord: `function (object, promise) {
    const keys = Object.keys(Object(object));
    for (let index = 0; index < keys.length; index++) verifyField(object, keys[index], promise);
    return object;
  }`,

  verifyCollection: `function (collection, promise, kind) {
    if (collection === null || collection === undefined) return collection;
    const names = [Symbol.iterator, "keys", "values", "entries"];
    for (let index = 0; index < names.length; index++) {
      const found = findProperty(collection, names[index]);
      if (!isStandard(found.holder, collection) || found.holder[Symbol.toStringTag] !== kind) brokenPromise(promise);
    }
    return collection;
  }`,

  verifyPattern: `function (value, paths, promise, promiseOfPresence) {
    if (promiseOfPresence) verifyPresent(value, promiseOfPresence);
    for (let index = 0; index < paths.length; index++) verifyPath(value, paths[index], promise);
    return value;
  }`,

  verifyPatternOfEach: `function (list, paths, promise, promiseOfPresence) {
    for (let index = 0; list && index < list.length; index++)
      verifyPattern(list[index], paths, promise, promiseOfPresence);
    return list;
  }`,

  // The waits keep growing, so they stay in step with no loop. `Math.random` may be the program's own, and seeded.
  nextWait: `function (site) {
    const counts = nextWait.counts || (nextWait.counts = []);
    const count = counts[site] || 0;
    const wait = Math.floor(count / ${UNSAMPLED});
    counts[site] = count + wait + 1;
    return wait;
  }`,

  sampleElement: `function (list, index, isSkipped, promise, mayBeHole) {
    return isSkipped ? list[index] : verifiedElement(list, index, promise, mayBeHole);
  }`,
};

export type HelperName = keyof typeof HELPER_SOURCES;
