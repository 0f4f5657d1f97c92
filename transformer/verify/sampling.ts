// Thins the costly checks out for `tune`, which cannot wait for a program that runs fifty times as long.
//
//     verifyField(p, "x", promise).x
//     (--wait >= 0 || (wait = nextWait(7)) < 0 ? p : verifyField(p, "x", promise)).x
//
// Each place has its own count, so code that seldom runs is checked every time.
import { assign, binary, conditional, declare, element, literal, logical, member, reference } from "../ir/build";
import { freshCopy } from "../ir/copy";
import type * as IR from "../ir/nodes";
import { mapChildren } from "../ir/traverse";
import { createVariable, type Module, type Variable } from "../ir/variables";
import { WORKLET } from "../later-tools/table";
import { isSelfContained } from "../optimise/self-contained";
import type { HelperName } from "./helper-sources";
import type { Helpers } from "./helpers";

/** They read descriptors, and give back their first argument or nothing. The other arguments have no effect. */
const COSTLY = new Set<HelperName>([
  "verifyField",
  "verifyPath",
  "verifyPattern",
  "verifyPatternOfEach",
  "verifyArray",
  "verifyIteration",
  "verifyArrayMethod",
  "verifyReceiver",
  "verifyMethods",
  "verifyOriginal",
  "verifyLayout",
]);

interface Scope {
  /** The function may be sent as text, and then has none of the module's variables. */
  mayBeSent: boolean;
  /** Where a variable can be declared. A parameter's default and a field's initialiser have no such place. */
  body?: IR.Statement[];
  held?: Variable;
}

function typeOf(operand: IR.Expression): IR.Unary {
  return { kind: "Unary", operator: "typeof", operand };
}

export class Sampling {
  private readonly declarations: [IR.Statement[], Variable][] = [];
  private sites = 0;

  constructor(
    private readonly root: IR.Block,
    private readonly module: Module,
    private readonly helpers: Helpers,
  ) {}

  apply(): void {
    this.visit(this.root, { mayBeSent: false, body: this.root.body });
    for (const [body, variable] of this.declarations) body.push({ ...declare(variable), keyword: "var" });
  }

  private visit(node: IR.Node, scope: Scope): IR.Node {
    // A worklet makes no checks, and could not count in a variable of the module.
    if (node.kind === "Function" && node.rule === WORKLET) return node;
    if (node.kind === "Function") {
      const mayBeSent = scope.mayBeSent || isSelfContained(node.origin, this.module);
      const inner = { mayBeSent, body: node.form === "field" ? undefined : node.body };
      mapChildren(node, (child, key) => this.visit(child, key === "body" ? inner : { mayBeSent }));
      return node;
    }
    mapChildren(node, (child) => this.visit(child, scope));
    const name = node.kind === "Call" ? this.helpers.nameOf(node.callee) : undefined;
    return (name && this.thinned(name, (node as IR.Call).args as IR.Expression[], scope)) || node;
  }

  private thinned(name: HelperName, [first, ...others]: IR.Expression[], scope: Scope): IR.Expression | undefined {
    const { helpers } = this;
    if (name === "verifiedElement")
      return helpers.call("sampleElement", first, others[0], this.isSkipped(scope), ...others.slice(1));
    // A number always passes, and passing it to a function would box it.
    const takesNumbers = name === "verifyPrimitive" && (others[0] as IR.Literal).value !== "bigint";
    if (!takesNumbers && !COSTLY.has(name)) return undefined;

    const around = (value: () => IR.Expression): IR.Expression => {
      const check = helpers.call(name, value(), ...others);
      if (name === "verifyReceiver") return this.aroundReceiver(value, check, scope);
      const passes = takesNumbers ? binary(typeOf(value()), "===", literal("number")) : this.isSkipped(scope);
      return conditional(passes, value(), check);
    };
    if (first.kind === "Literal" || (first.kind === "Identifier" && first.variable.kind !== "global"))
      return around(() => ({ ...first, twin: undefined }));
    if (!scope.body) return undefined;
    const held = (scope.held ??= this.hoisted("verifiedValue", scope.body));
    const check = around(() => reference(held));
    return binary(assign(reference(held), first), ",", check);
  }

  /** One instance of a subclass among millions is the likeliest breach, so a receiver unlike the last is always checked. */
  private aroundReceiver(value: () => IR.Expression, check: IR.Call, scope: Scope): IR.Expression {
    const [, , key, part] = check.args as IR.Expression[];
    const last = this.hoisted(`verifiedLast${this.sites}`, this.root.body);
    // Reading an accessor would run it.
    const witnessOf = (object: IR.Expression): IR.Expression =>
      (part as IR.Literal).value === "value" ? element(object, freshCopy(key)) : member(object, "constructor");
    const isLikeLast = logical(value(), "&&", binary(witnessOf(value()), "===", reference(last)));
    const remember = assign(reference(last), witnessOf(check));
    return conditional(this.isSkipped(scope, isLikeLast), value(), binary(remember, ",", value()));
  }

  private isSkipped({ mayBeSent }: Scope, onlyIf?: IR.Expression): IR.Expression {
    const site = this.sites++;
    const wait = this.hoisted(`verifyWait${site}`, this.root.body);
    const countDown: IR.Update = { kind: "Update", operator: "--", isPrefix: true, target: reference(wait) };
    const renew = assign(reference(wait), this.helpers.call("nextWait", site));
    const isWaiting = logical(binary(countDown, ">=", literal(0)), "||", binary(renew, "<", literal(0)));
    const test = onlyIf ? logical(isWaiting, "&&", onlyIf) : isWaiting;
    return mayBeSent ? conditional(this.helpers.isDeclared("nextWait"), test, literal(true)) : test;
  }

  /** A `var` with no value, since an import cycle may run a function before its module. `--undefined >= 0` is false. */
  private hoisted(name: string, body: IR.Statement[]): Variable {
    const variable = createVariable(name, "var", { isIntroduced: true, isCaptured: true, isMutable: true });
    this.declarations.push([body, variable]);
    return variable;
  }
}
