const INPUTS = [
  ...[undefined, null, true, 0, -0, 7, 2.5, NaN, 2 ** 53, 5n, new Date(0)],
  ...[
    "",
    "a",
    " Hello ",
    "12",
    "true",
    "someone@example.com",
    "https://example.com/a?b",
    "192.0.2.1",
    "2001:db8::1/64",
  ],
  ...["123e4567-e89b-42d3-a456-426614174000", "2020-02-29T12:00:00Z", "2020-02-30", "aGk=", "a.b.c"],
  ...[[], [1, 2], ["a", 1], ["a", 1, true], new Set([1, "a"]), new Map([["a", 1]]), new Map([[1, "a"]])],
  ...[{}, { kind: "a", n: 1 }, { kind: "b", n: "1", extra: 1 }, { n: 1, children: [{ n: 2, children: [{ n: "x" }] }] }],
];

/** Schemas that every edition of the API spells alike. */
function commonSchemas(z) {
  const a = z.object({ kind: z.literal("a"), n: z.number() });
  const b = z.object({ kind: z.literal("b"), n: z.optional(z.string()) });
  const tree = z.lazy(() => z.object({ n: z.number(), children: z.optional(z.array(tree)) }));
  const simple = "string number bigint boolean date null undefined void any unknown never nan symbol".split(" ");
  return [
    ...simple.map((name) => z[name]()),
    ...["string", "number", "boolean", "bigint"].map((name) => z.coerce[name]()),
    ...[a, tree, z.strictObject({ n: z.number() }), z.union([a, b, z.string()]), z.discriminatedUnion("kind", [a, b])],
    ...[z.intersection(a, z.object({ n: z.any() })), z.array(z.number()), z.tuple([z.string(), z.number()])],
    ...[z.record(z.string(), z.number()), z.map(z.string(), z.number()), z.set(z.number()), z.enum(["a", "12"])],
    ...[z.nullable(a), z.instanceof(Date), z.custom((value) => value === 7)],
  ];
}

function chainedSchemas(z) {
  const text = z.string();
  const number = z.number();
  const shape = z.object({ kind: text, n: number });
  const formats = "email url uuid cuid2 ulid emoji base64 jwt datetime date time duration trim toLowerCase".split(" ");
  return [
    ...formats.map((name) => text[name]()),
    ...[text.min(2).max(5), text.length(1), text.regex(/^\d+$/), text.startsWith("a").endsWith("c").includes(".")],
    ...[number.int().positive(), number.gt(0).lte(5).multipleOf(0.5), z.bigint().min(6n), z.date().min(new Date(1))],
    ...[shape.partial(), shape.partial().required(), shape.pick({ n: true }), shape.omit({ n: true }), shape.keyof()],
    ...[shape.passthrough(), shape.catchall(text), shape.extend({ extra: number }), shape.merge(shape).readonly()],
    ...[number.array().min(1).max(1), z.tuple([text]).rest(number), z.set(z.any()).min(3), text.or(number).nullish()],
    ...[text.default("none"), number.catch(-1), text.transform(Number).pipe(number), z.preprocess(String, text)],
    text.refine((value) => value.length > 1, { message: "short", path: ["length"] }).describe("refined"),
    number.superRefine((value, context) => void (value > 1 && context.addIssue({ code: "custom", message: "big" }))),
  ];
}

function version4Schemas(z) {
  const formats = "int int32 float32 uint64 ipv4 ipv6 cidrv6 base64url e164 hostname hex httpUrl stringbool json".split(
    " ",
  );
  return [
    ...formats.map((name) => z[name]()),
    ...[
      z.iso.datetime({ offset: true }),
      z.templateLiteral([z.number(), z.enum(["2", "px"])]),
      z.literal([0, "a", null]),
    ],
    ...[z.looseObject({ n: z.number() }), z.partialRecord(z.enum(["n"]), z.number()), z.xor([z.string(), z.email()])],
    ...[z.prefault(z.string(), "x"), z.nonoptional(z.optional(z.number())), z.string().check(z.minLength(2))],
    z.codec(z.string(), z.number(), { decode: Number, encode: String }),
  ];
}

const outcome = ({ success, data, error }) => (success ? { data } : error.issues);

async function exerciseSchemas(label, schemas, { observe }) {
  for (const [index, schema] of schemas.entries()) {
    for (const [inputIndex, input] of INPUTS.entries()) {
      await observe(`${label} schema ${index} input ${inputIndex}`, async () => [
        outcome(schema.safeParse(input)),
        outcome(await schema.safeParseAsync(input)),
      ]);
    }
  }
}

async function exerciseConversions(z, schemas, { observe, attempt }) {
  for (const [index, schema] of schemas.entries()) {
    for (const target of ["draft-2020-12", "draft-7", "openapi-3.0"]) {
      await attempt(`schema ${index} as ${target}`, () => JSON.stringify(z.toJSONSchema(schema, { target })));
    }
    await attempt(`schema ${index} through JSON Schema`, () => {
      const copy = z.fromJSONSchema(z.toJSONSchema(schema, { io: "input" }));
      return INPUTS.map((input) => copy.safeParse(input).success);
    });
    await attempt(`schema ${index} encoding`, () => outcome(z.safeEncode(schema, 7)));
    const { error } = schema.safeParse(INPUTS.at(-1));
    const formatters = [z.prettifyError, z.treeifyError, z.flattenError, z.formatError];
    if (error) await observe(`schema ${index} errors`, () => formatters.map((format) => format(error)));
  }
  for (const [name, locale] of Object.entries(z.locales)) {
    z.config(locale());
    const messages = (schema) =>
      ["a", 7, [1, 2], { x: 1 }].map((input) => schema.safeParse(input).error?.issues[0].message);
    await observe(`locale ${name}`, () => schemas.map(messages));
  }
  z.config(z.locales.en());
}

export async function exercise(tools) {
  const [v3, v4, mini] = await Promise.all(["v3/index.js", "index.js", "mini/index.js"].map(tools.load));
  const allOfVersion4 = () => [...commonSchemas(v4), ...chainedSchemas(v4), ...version4Schemas(v4)];
  await exerciseSchemas("v3", [...commonSchemas(v3), ...chainedSchemas(v3)], tools);
  await exerciseSchemas("v4", allOfVersion4(), tools);
  await exerciseSchemas("mini", [...commonSchemas(mini), ...version4Schemas(mini)], tools);
  await exerciseConversions(v4, allOfVersion4(), tools);
  // From here on, new schemas compile their parsers.
  await tools.load("compile.js");
  await exerciseSchemas("compiled", allOfVersion4(), tools);
}
