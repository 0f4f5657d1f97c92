import { ALWAYS, braces, leading, tight } from "../syntax.mjs";
import { argumentList } from "./calls.mjs";
import { declare, freshName, inBlock, isA, NUMBER, pickIfAny, pickPath } from "./places.mjs";
import { statement } from "./statements.mjs";
import { condition, constant, flat, value } from "./values.mjs";

function closure(outer) {
  const at = inBlock(outer, {
    depth: 1,
    nesting: 0,
    returns: NUMBER,
    result: undefined,
    isInLoop: false,
    closures: (outer.closures ?? 0) + 1,
  });
  if (at.closures > 2) return "(n: number): number => n";
  const head = `(${declare(at, freshName(at), NUMBER)}: number): number =>`;
  if (at.dice.chance(0.6)) return `${head} ${leading(value(at, NUMBER))}`;
  return `${head} ${braces([statement(at), `return ${value(flat(at), NUMBER)};`])}`;
}

function properties(at, fields) {
  const written = fields.map(({ name, type, isOptional }) => {
    const text = isOptional && at.dice.chance(0.2) ? "undefined" : value(at, type);
    return text === name ? name : `${name}: ${text}`;
  });
  return at.dice.chance(0.2) ? written.reverse() : written;
}

const some = ({ dice }, fields) => fields.filter(() => dice.chance(0.5));
const needed = ({ dice }, fields) => fields.filter(({ isOptional }) => !isOptional || dice.chance(0.5));

function updated(at, type) {
  const source =
    at.depth > 0
      ? tight(value({ ...at, depth: at.depth - 1 }, type))
      : pickPath(at, (path) => path.type === type)?.text;
  return source && [`...${source}`, ...properties(at, some(at, type.fields))];
}

function withDefaults(at, type) {
  const given = `{ ${properties(at, some(at, type.fields)).join(", ")} } as Partial<${type.text}>`;
  const source = at.dice.chance(0.5)
    ? given
    : `${condition(at)} ? ${given} : ${at.dice.pick(["null", "undefined", "{}"])}`;
  return [...properties(at, needed(at, type.fields)), `...(${source})`];
}

function fromRest(at, type) {
  const rest = pickPath(at, (path) => path.type.restOf === type);
  return (
    rest && [
      ...properties(
        at,
        type.fields.filter((field) => !rest.type.fields.includes(field)),
      ),
      `...${rest.text}`,
    ]
  );
}

/** Well typed, but `trust` promises that a declared field is no getter. */
function withAccessor(at, type) {
  const field = pickIfAny(
    at,
    type.fields.filter((each) => each.type === NUMBER),
  );
  if (at.trustsTypes || !field || at.dishonesty === 0) return undefined;
  const { name } = field;
  const getter = `get ${name}(): number { console.log("get ${name}"); return kept.length + ${constant(at)}; }`;
  const setter = `set ${name}(to: number) { console.log("set ${name}", to); }`;
  return [
    getter,
    setter,
    ...properties(
      at,
      type.fields.filter((other) => other !== field),
    ),
  ];
}

const RECORDS = {
  plain: [12, (at, type) => properties(at, needed(at, type.fields))],
  updated: [6, updated],
  withDefaults: [2, withDefaults],
  fromRest: [20, fromRest],
  withAccessor: [1, withAccessor],
};

function record(at, type) {
  if (type.tag) return `{ ${[`kind: "${type.tag}"`, ...properties(at, type.fields)].join(", ")} }`;
  const text = `{ ${at.dice.choose(RECORDS, at, type).join(", ")} }`;
  // Without the cast, a literal that leaves a field out would have a type that lacks it.
  return type.fields.some(({ isOptional }) => isOptional) || at.dice.chance(0.2) ? `${text} as ${type.text}` : text;
}

function tuple(at, type) {
  const source = at.dice.chance(0.15) && pickPath(at, (path) => path.type === type);
  return `[${source ? `...${source.text}` : type.fields.map((field) => value(at, field.type)).join(", ")}] as ${type.text}`;
}

function typedArray(at, type) {
  const contents = at.dice.chance(0.5)
    ? type.fields.length
    : `[${type.fields.map(() => value(at, NUMBER)).join(", ")}]`;
  return `new ${type.builtin}(${contents})`;
}

function instance(at, declared) {
  const { dice } = at;
  const original = dice.chance(at.owner ? 0.25 : 0.03) && pickPath(at, (path) => isA(path.type, declared));
  if (original) {
    const { text, type } = original;
    const maker = type.isFunction ? "any" : `typeof ${type.text}`;
    return `new (${text}.constructor as ${maker})${argumentList(at, type.parameters)}${type.isFunction ? ` as ${type.text}` : ""}`;
  }
  const type =
    (dice.chance(0.35) &&
      pickIfAny(
        at,
        at.types.filter((each) => isA(each, declared)),
      )) ||
    declared;
  const list = argumentList(at, type.parameters);
  if (type.isFunction && !at.mayLie) return `new (${type.text} as any)${list} as ${type.text}`;
  return `${dice.chance(0.05) ? ALWAYS : ""}new ${type.text}${list}`;
}

/** The cast keeps TypeScript from narrowing a variable to what it was given, which a closure could make untrue. */
function alternative(at, type) {
  const arm = () => (type.empty && at.dice.chance(0.25) ? type.empty : value(at, at.dice.pick(type.arms)));
  return `(${at.dice.chance(0.6) ? `${condition(at)} ? ${tight(arm())} : ${tight(arm())}` : arm()}) as ${type.text}`;
}

const LITERALS = {
  number: (at) => constant(at),
  closure,
  record,
  tuple,
  typedArray,
  class: instance,
  union: alternative,
  nullable: alternative,
};

export function literal(at, type) {
  return LITERALS[type.kind](at, type);
}
