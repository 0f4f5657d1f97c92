// Decides which `new` may be taken apart, and expands its constructor once a pass finds that the object is not needed.
import { fieldsOf } from "../analysis/records";
import { effectsOf } from "../analysis/effects";
import type { Callee } from "../inline/callee";
import { applyFunction } from "../inline/expansion";
import { leftAsWritten, obstacleInWorklet, obstacleOfLaterTools } from "../inline/later-tools";
import { obstacleTo } from "../inline/obstacles";
import { PRICE_OF_INSTANCE } from "../inline/prices";
import { autoAt, mayRewrite, type Lineage, type Site } from "../inline/site";
import type { World } from "../inline/world";
import { bind, evaluate, guard, inlined, literal, reference, requirePresent, returning } from "../ir/build";
import { ancestryOf, isHintedByPromise, memberOf } from "../ir/classes";
import type * as IR from "../ir/nodes";
import { sizeOf, staticKey } from "../ir/traverse";
import { because, type Reason } from "../reasons";
import { simplifyWithoutPromises, type Constructor } from "./constructors";
import type { Context } from "./context";
import { guessClassOf, promisedClassOf } from "./receivers";
import type { Wager } from "./wagers";

/** A larger constructor is expanded only under a marker. */
const LARGEST_CONSTRUCTOR = 200;

export class Instances {
  /** How many have been found that may be taken apart. */
  candidates = 0;

  constructor(
    private readonly context: Context,
    private readonly constructorOf: (known: IR.KnownClass) => Constructor | Reason,
  ) {}

  /** Sets `known` on a `new` whose object may be taken apart, and returns what stands for it. */
  consider(node: IR.New, site: Site): IR.Expression {
    const { callee } = node;
    const { context } = this;
    const { decisions, wagers, world } = context;
    if (!mayRewrite(site) || callee.kind !== "Member" || callee.isOptional || staticKey(callee.key) !== "constructor")
      return this.considerNamed(node, site);
    const wager: Wager = { key: wagers.trailTo(site.lineage.trail, callee), unit: site.unit };
    const byType = promisedClassOf(callee.object, context, true);
    const promised = world.classOf(callee) ?? (byType?.isFinal ? byType : undefined);
    const mayGuess = site.mayGuess && !wagers.banOnVanishing(wager);
    const known = promised ?? (mayGuess ? guessClassOf(callee.object, context) : undefined);
    if (!known || site.room !== "statements" || memberOf(known, "constructor")) return this.considerNamed(node, site);
    const named = reference(known.variable);
    if (world.obstacleIn({ kind: "Result", value: named }, site)) return node;
    // `new this.constructor(...)` is `new C(...)` once it is known what `this` is.
    const statements: IR.Statement[] = [];
    const object = reference(bind(statements, "self", callee.object));
    const isGuessed = !promised;
    if (byType === promised && world.checks)
      statements.push(evaluate(world.checks.checkClass({ ...object }, known, node)));
    if (isGuessed || !world.promises.isPresent(callee.object))
      statements.push(
        evaluate(isGuessed ? guard(object, literal("constructor"), [known], wager) : requirePresent(object)),
      );
    decisions.noteChange(site);
    return inlined(statements, this.considerNamed({ ...node, callee: named, twin: undefined }, site));
  }

  private considerNamed(node: IR.New, site: Site): IR.New {
    const { decisions, spending, wagers, world } = this.context;
    const [auto, { optimize }] = [autoAt(site, world.settings), world.settings];
    const known = world.classOf(node.callee);
    const inline =
      node.marker ?? (known && ancestryOf(known).find(({ construct }) => construct)?.construct?.policy?.inline);
    if (!inline && (!known || !(auto || isHintedByPromise(known) || known.isInstalled))) return node;
    node.isDecided = !!known;
    const keep = (reason: Reason): IR.New => {
      decisions.record(node, known?.declaration, reason, inline === "always" ? "error" : "kept");
      return node;
    };
    if (inline === "never") return keep(because("markedNever", "it is marked '@inline never'"));
    if (!known)
      return keep(
        because("unknownCallee", "its class is not known until the program runs", undefined, "Remove the marker."),
      );
    const asWritten = inline !== "always" && !node.marker && site.lineage.frames.length === 0 && leftAsWritten(site);
    if (asWritten) return keep(asWritten);
    if (inline !== "always" && optimize !== "speed" && !(auto === "all" && optimize === "size"))
      return keep(because("notOptimizing", `'optimize' is "${optimize}"`));

    const made = this.constructorOf(known);
    const obstacle = "body" in made ? obstacleToConstructing(made.body, site, world) : made;
    if (obstacle) return keep(obstacle);
    const size = sizeOf((made as Constructor).body);
    if (size > LARGEST_CONSTRUCTOR && !inline && auto !== "all")
      return keep(because("notWorthIt", `its constructor's ${size} nodes are over the ${LARGEST_CONSTRUCTOR} allowed`));
    const isChosen = !inline && !site.isPlanned;
    const trail = wagers.trailTo(site.lineage.trail, node);
    const unaffordable = isChosen && spending?.refusalOf(PRICE_OF_INSTANCE, node, trail, site);
    if (unaffordable) return keep(unaffordable);
    node.known = known;
    node.lineage = { ...(node.lineage as Lineage), landing: site };
    this.candidates++;
    return keep(
      because(
        "objectIsNeeded",
        "the object is needed as a whole",
        undefined,
        "Keep it to this function, or remove the marker.",
      ),
    );
  }

  /** Whether nothing is left of the `new` when its object is not used, and it makes the same object at any time. */
  isQuiet({ callee, args }: IR.New): boolean {
    const { world } = this.context;
    const known = args.every(({ kind }) => kind === "Literal") && world.classOf(callee);
    const made = known && this.constructorOf(known);
    if (!made || !("body" in made)) return false;
    const making = (): IR.Expression =>
      applyFunction(
        made.body,
        args.map((each) => ({ ...each })),
        known.name,
        () => {},
      );
    const unused = { ...returning("arrow", [], literal(0)), body: [evaluate(making())] };
    simplifyWithoutPromises(unused, world);
    if (unused.body.length > 0) return false;
    // With `unit = currentUnit` for a field, an object that is made later may be another.
    const used = returning("arrow", [], making());
    const { facts } = simplifyWithoutPromises(used, world);
    return !used.body.some((statement) => effectsOf(statement, facts).readsShared);
  }

  construct(node: IR.New): IR.Inlined {
    const { decisions, wagers, world } = this.context;
    const known = node.known as IR.KnownClass;
    const { body, shape } = this.constructorOf(known) as Constructor;
    const { landing } = node.lineage as { landing: Site };
    const outer = landing.lineage;
    const frame: Callee = { name: known.name, policy: {}, body };
    const lineage: Lineage = {
      ...outer,
      frames: [...outer.frames, frame],
      trail: wagers.trailTo(outer.trail, node),
    };
    decisions.noteChange(landing, 0, { declaration: known.declaration });
    decisions.record(
      node,
      known.declaration,
      because("objectVanishes", "the object's fields became variables"),
      "inlined",
    );
    const expansion = applyFunction(body, node.args, known.name, (copy) => {
      if ("lineage" in copy || copy.kind === "Call") Object.assign(copy, { lineage });
    });
    expansion.body.unshift(...(world.checks?.checkLayout(node, shape.keys) ?? []));
    return expansion;
  }
}

function obstacleToConstructing(body: IR.FunctionNode, site: Site, world: World): Reason | undefined {
  if (!site.mayGuess || site.room !== "statements")
    return because("unsupportedPosition", "there is no room for its fields in this position");
  const callee: Callee = { name: "constructor", policy: {}, body };
  const obstacle =
    obstacleTo(callee, undefined, site, body) ??
    obstacleOfLaterTools(callee, body, site, world) ??
    (site.worklet && obstacleInWorklet(body, callee, false, site.worklet, world));
  if (obstacle) return obstacle;
  // The keys of the last literal are never emitted.
  const fields = fieldsOf((body.body.at(-1) as IR.Return).value as IR.Expression)?.values() ?? [];
  return world.obstacleIn({ kind: "Block", body: [...body.body.slice(0, -1), ...[...fields].map(evaluate)] }, site);
}
