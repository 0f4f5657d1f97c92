import { sampleBytes } from "./sample-bytes.mjs";

const CURVE_MODULES = ["nist", "secp256k1", "ed25519", "ed448", "misc", "bls12-381", "bn254"];
const message = sampleBytes(45, 7);

function keyPair(scheme, seed) {
  return scheme.keygen(sampleBytes(scheme.lengths.seed, seed));
}

async function exerciseField(name, field, [a, b], { observe, attempt }) {
  for (const operation of ["add", "sub", "mul", "div", "eql"])
    await observe(`${name} ${operation}`, () => field[operation](a, b));
  for (const operation of ["neg", "sqr", "inv", "toBytes"])
    await observe(`${name} ${operation}`, () => field[operation](a));
  await observe(`${name} pow`, () => field.pow(a, 65537n));
  await observe(`${name} invertBatch`, () => field.invertBatch([a, b]));
  await attempt(`${name} sqrt`, () => field.sqrt(field.sqr(b)));
  await attempt(`${name} inverse of zero`, () => field.inv(field.ZERO));
}

async function exercisePoints(name, Point, tools) {
  const { observe, attempt } = tools;
  const first = Point.BASE.multiply(0xdeadbeefcafen);
  const second = first.double().add(Point.BASE).multiplyUnsafe(12345n).subtract(first.negate());
  await observe(`${name} arithmetic`, () => [second.toAffine(), second.equals(first), first.subtract(first).is0()]);
  await observe(`${name} subgroup`, () => [second.isTorsionFree(), second.clearCofactor().toAffine()]);
  await attempt(`${name} encoding`, () => Point.fromHex(second.toHex()).toBytes());
  for (const length of [0, 32, 33, 48, 57]) {
    await attempt(`${name} decoding ${length}`, () => Point.fromBytes(sampleBytes(length, length)).toAffine());
  }
  await attempt(`${name} times zero`, () => first.multiply(0n));
  await exerciseField(`${name} field`, Point.Fp, Object.values(second.toAffine()), tools);
}

async function exerciseSignatures(name, scheme, { observe, attempt }) {
  const { secretKey, publicKey } = keyPair(scheme, 1);
  // Schnorr signatures draw random bytes unless they are given some.
  const signature = scheme.sign(message, secretKey, name === "schnorr" ? sampleBytes(32) : undefined);
  await observe(`${name} signature`, () => [publicKey, signature, scheme.verify(signature, message, publicKey)]);
  await attempt(`${name} other message`, () => scheme.verify(signature, message.subarray(1), publicKey));
  await attempt(`${name} cut signature`, () => scheme.verify(signature.subarray(1), message, publicKey));
  if (!scheme.recoverPublicKey) return;
  await observe(`${name} DER`, () =>
    scheme.Signature.fromBytes(scheme.sign(message, secretKey, { format: "der" }), "der"),
  );
  await attempt(`${name} recovery`, () =>
    scheme.recoverPublicKey(scheme.sign(message, secretKey, { format: "recovered" }), message),
  );
}

async function exercisePairing(name, curve, tools) {
  const { G1, G2, fields, pairing } = curve;
  await exercisePoints(`${name} G1`, G1.Point, tools);
  await exercisePoints(`${name} G2`, G2.Point, tools);
  const paired = [3n, 5n].map((scalar) => pairing(G1.Point.BASE.multiply(scalar), G2.Point.BASE));
  await exerciseField(`${name} Fp12`, fields.Fp12, paired, tools);
  for (const scheme of [curve.longSignatures, curve.shortSignatures].filter(Boolean)) {
    await tools.observe(`${name} aggregate signature`, () => {
      const pairs = [1, 2].map((seed) => keyPair(scheme, seed));
      const hashed = scheme.hash(message);
      const signature = scheme.aggregateSignatures(pairs.map(({ secretKey }) => scheme.sign(hashed, secretKey)));
      const publicKey = scheme.aggregatePublicKeys(pairs.map((pair) => pair.publicKey));
      return [scheme.Signature.toBytes(signature), scheme.verify(signature, hashed, publicKey)];
    });
  }
}

async function exerciseExport(name, value, tools) {
  const { observe } = tools;
  if (value.pairing) return exercisePairing(name, value, tools);
  if (value.hashToCurve) return observe(`${name} hashToCurve`, () => value.hashToCurve(message).toBytes());
  if (value.oprf) return observe(`${name} key`, () => value.oprf.deriveKeyPair(sampleBytes(32), message));
  // ed25519ctx differs from ed25519 only in demanding a context.
  if (value.sign && value.keygen && name !== "ed25519ctx") await exerciseSignatures(name, value, tools);
  if (value.getSharedSecret) {
    await observe(`${name} shared secret`, () =>
      value.getSharedSecret(keyPair(value, 1).secretKey, keyPair(value, 2).publicKey),
    );
  }
  if (value.Point) await exercisePoints(name, value.Point, tools);
}

export async function exercise(tools) {
  for (const file of CURVE_MODULES) {
    for (const [name, value] of Object.entries(await tools.load(`${file}.js`)))
      await exerciseExport(name, value, tools);
  }
  const { FFT, rootsOfUnity } = await tools.load("abstract/fft.js");
  const { Fr } = (await tools.load("bls12-381.js")).bls12_381.fields;
  const transform = FFT(rootsOfUnity(Fr, 7n), Fr);
  const spectrum = transform.direct(Array.from(sampleBytes(16), BigInt));
  await tools.observe("FFT", () => [spectrum, transform.inverse(spectrum)]);
}
