import { sampleBytes } from "./sample-bytes.mjs";

const HASH_MODULES = ["sha2", "sha3", "sha3-addons", "blake1", "blake2", "blake3", "legacy"];
// Around the block sizes, and past the chunk sizes of the tree hashes.
const LENGTHS = [0, 1, 55, 56, 63, 64, 65, 111, 112, 128, 136, 137, 1024, 1025, 9000];
const key = sampleBytes(32, 2);
const salt = sampleBytes(16, 3);

/** KMAC takes a key first, and TupleHash a list. */
function argumentsFor(name, message) {
  if (name.startsWith("kmac")) return [key, message];
  return name.startsWith("tuplehash") ? [[message, key]] : [message];
}

async function exerciseHash(name, hash, { observe, attempt }) {
  for (const length of LENGTHS) {
    await observe(`${name} of ${length}`, () => hash(...argumentsFor(name, sampleBytes(length))));
  }
  for (const options of [
    { dkLen: 17 },
    { key },
    { salt },
    { personalization: salt },
    { context: salt },
    { dkLen: -1 },
  ]) {
    await attempt(`${name} with ${Object.keys(options)}`, () => hash(...argumentsFor(name, key), options));
  }
  const start = () => (name.startsWith("kmac") ? hash.create(key) : hash.create()).update(sampleBytes(70));
  await observe(`${name} in unaligned pieces`, () => {
    const first = start();
    const second = first.clone().update(sampleBytes(300).subarray(3));
    return [first.update(key).digest(), second.digest()];
  });
  if (start().xof) await attempt(`${name} extended`, () => start().xof(400));
  await attempt(`${name} of a string`, () => hash("text"));
  await attempt(`${name} after destroy`, () => {
    const state = start();
    state.destroy();
    return state.digest();
  });
}

async function exerciseKeyDerivation({ load, observe, attempt }) {
  const modules = await Promise.all(
    ["sha2", "hmac", "hkdf", "pbkdf2", "scrypt", "argon2"].map((name) => load(`${name}.js`)),
  );
  const all = Object.assign({}, ...modules);
  for (const name of ["sha256", "sha512"]) {
    await observe(`hmac ${name}`, () => [key, sampleBytes(200)].map((each) => all.hmac(all[name], each, salt)));
    await observe(`hkdf ${name}`, () => all.hkdf(all[name], key, salt, key, 100));
    for (const derive of ["pbkdf2", "pbkdf2Async"]) {
      await observe(`${derive} ${name}`, () => all[derive](all[name], "password", salt, { c: 20, dkLen: 70 }));
    }
  }
  for (const name of Object.keys(all).filter((each) => /^(scrypt|argon2)/.test(each))) {
    const cost = name.startsWith("scrypt") ? { N: 64, r: 2, p: 2 } : { t: 2, m: 64, p: 2 };
    await observe(name, () => all[name]("password", salt, { ...cost, dkLen: 80 }));
    await attempt(`${name} with a bad cost`, () => all[name]("password", salt, { ...cost, p: 0 }));
  }
}

async function exerciseUtilities({ load, attempt }) {
  const inputs = [[key], [key, salt], ["00ff"], ["0g"], [0x12345678, 7], [-1], [2n ** 40n + 5n], [1, 2, 33, 4, 5, 6]];
  for (const file of ["utils.js", "_u64.js"]) {
    const helpers = Object.entries(await load(file)).filter(([name]) => !/random|async|nextTick/i.test(name));
    for (const [name, helper] of helpers.filter(([, value]) => typeof value === "function")) {
      for (const [index, input] of inputs.entries())
        await attempt(`${name} ${index}`, () => helper(...structuredClone(input)));
    }
  }
}

export async function exercise(tools) {
  for (const file of HASH_MODULES) {
    const hashes = Object.entries(await tools.load(`${file}.js`)).filter(([, value]) => value?.create);
    for (const [name, hash] of hashes) await exerciseHash(name, hash, tools);
  }
  await exerciseKeyDerivation(tools);
  await exerciseUtilities(tools);
}
