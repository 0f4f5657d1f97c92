// Instructions for a function and its statements.
import type { HeldCode } from "../inline/loaded";
import { literal } from "../ir/build";
import type * as IR from "../ir/nodes";
import { boundVariables, declaredBy, forEachChild, freeVariablesOf, walk } from "../ir/traverse";
import type { Variable } from "../ir/variables";
import { cached } from "../memo";
import { ts } from "../typescript";
import { STOP } from "./array-methods";
import { ARGUMENTS_VARIABLE, Assembler, type SiteCode } from "./assembler";
import { ARGUMENTS, CALLEE, Code, RECEIVER, type Instruction, type Register, type Template } from "./code";
import { compileClosure, compileExpression } from "./compile-expressions";
import { compileElements, compileKey, compilePattern } from "./compile-patterns";

const NO_BODY: IR.FunctionNode = { kind: "Function", form: "method", parameters: [], body: [], isStrict: true };

const codes = new WeakMap<object, Code>();

export function codeOfHeld(held: HeldCode): Code {
  const body = held.body ?? NO_BODY;
  return cached(codes, held.class ? held : body, () => new Compiler(body, [], undefined, held.class).compile());
}

export function codeOfSite(node: IR.FunctionNode, site: SiteCode): Code {
  return new Compiler(node, [], site).compile();
}

/** Whether the function, or an arrow function inside it, has the word. */
export function usesArguments(root: IR.Node): boolean {
  let uses = false;
  forEachChild(root, (child) => {
    if (child.kind === "Meta") uses ||= child.word === "arguments";
    else if (child.kind !== "Function" || child.form === "arrow") uses ||= usesArguments(child);
  });
  return uses;
}

export function takesAnyNumber(node: IR.FunctionNode): boolean {
  return node.parameters.at(-1)?.kind === "Rest" || (node.form !== "arrow" && usesArguments(node));
}

function namesNeededBy(node: IR.FunctionNode): Variable[] {
  return [...freeVariablesOf(node), ...(node.form === "arrow" && usesArguments(node) ? [ARGUMENTS_VARIABLE] : [])];
}

/** What a `break` or a `continue` may aim at. */
interface Target {
  label: IR.Label | undefined;
  isLoop: boolean;
  break: Instruction[];
  continue: Instruction[];
}

class Compiler extends Assembler {
  private readonly targets: Target[] = [];
  private readonly needs = new Map<IR.FunctionNode, Variable[]>();
  private object: Register = RECEIVER;
  private hasCalledSuper = false;

  constructor(
    root: IR.FunctionNode,
    captured: Variable[],
    site: SiteCode | undefined,
    private readonly made?: HeldCode["class"],
  ) {
    super(root, captured, site);
  }

  expression(node: IR.Expression): Register {
    return compileExpression(this, node);
  }

  templateOf(node: IR.FunctionNode): Template {
    const captured = (this.needs.get(node) ?? []).filter((variable) => this.registers.has(variable));
    let code: Code | undefined;
    const { site } = this;
    return { node, captured, isAtSite: !!site, code: () => (code ??= new Compiler(node, captured, site).compile()) };
  }

  compile(): Code {
    const { root, made } = this;
    const vars = this.survey();
    const start = (variable: Variable | undefined, value?: Register): void => {
      if (!variable) return;
      this.open(variable, root);
      if (value !== undefined) this.write(variable, value, root);
    };
    const parameters = root.parameters.flatMap(boundVariables);
    start(root.self, CALLEE);
    start(root.receiver, made?.base ? undefined : RECEIVER);
    if (root.form !== "arrow" && usesArguments(root)) {
      // In sloppy code `x = 1` changes `arguments[0]` too.
      if (!root.isStrict && parameters.some(({ isMutable }) => isMutable))
        this.unsupported(root, "sloppy code that has 'arguments' and assigns to a parameter");
      start(ARGUMENTS_VARIABLE, ARGUMENTS);
    }
    for (const variable of parameters) start(variable);
    if (made && !made.base && made.setsFieldsFirst) this.defineFields();
    compileElements(this, root.parameters, ARGUMENTS, true, true);
    for (const variable of vars) if (!parameters.includes(variable)) start(variable, this.constant());
    if (made && !made.base) this.finishObject(!made.setsFieldsFirst);
    if (made?.base) this.object = this.fresh();
    if (made?.base && root === NO_BODY)
      this.afterSuper(this.value("super", root, [RECEIVER, ARGUMENTS], { spreads: [true] }), root);
    this.block(root.body);
    this.leaveFunction(this.constant(), root);
    return new Code(root, this.instructions, !!this.site, takesAnyNumber(root));
  }

  /** Notes which variables closures capture, and gives the `var`s. */
  private survey(): Set<Variable> {
    const vars = new Set<Variable>();
    walk(this.root, (node) => {
      if ((node.kind === "Declare" || node.kind === "ForEach") && node.keyword === "var")
        for (const variable of declaredBy(node)) vars.add(variable);
      if (node === this.root || node.kind !== "Function") return true;
      this.needs.set(node, namesNeededBy(node));
      for (const variable of this.needs.get(node) ?? []) this.boxed.add(variable);
      return false;
    });
    return vars;
  }

  afterSuper(object: Register, node: IR.Node): void {
    if (!this.made?.base || this.hasCalledSuper || this.targets.some(({ isLoop }) => isLoop))
      return void this.unsupported(node, "'super'");
    this.hasCalledSuper = true;
    this.copy(object, this.object, node);
    if (this.root.receiver) this.write(this.root.receiver, object, node);
    if (this.made.setsFieldsFirst) this.defineFields();
    this.finishObject(!this.made.setsFieldsFirst);
  }

  private finishObject(definesFields: boolean): void {
    for (const variable of this.made?.parameterFields ?? [])
      this.setField(literal(variable.name), this.read(variable, this.root));
    if (definesFields) this.defineFields();
  }

  private defineFields(): void {
    for (const { key, initializer } of this.made?.fields ?? []) {
      const value = initializer
        ? this.value("call", initializer, [compileClosure(this, initializer), this.object], { spreads: [] })
        : this.constant();
      this.setField(key, value);
    }
  }

  /** Whether a field is defined or assigned depends on the compiler, so this stops at a setter. */
  private setField(key: IR.Expression, value: Register): void {
    this.add("set", key, [this.object, compileKey(this, key), value], { word: "field" });
  }

  private leaveFunction(value: Register, node: IR.Node): void {
    this.leaveLoopsInside(-1, node);
    this.add("return", node, this.made || this.root.form === "function" ? [value, this.object] : [value]);
  }

  private leaveLoopsInside(outermost: number, node: IR.Node): void {
    for (const { isLoop } of this.targets.slice(outermost + 1)) if (isLoop) this.add("leave", node);
  }

  private openScope(list: IR.Statement[]): void {
    for (const statement of list) {
      const isOwn = statement.kind === "Declare" ? statement.keyword !== "var" : statement.kind !== "ForEach";
      for (const variable of isOwn ? declaredBy(statement) : []) this.open(variable, statement);
    }
    for (const statement of list)
      if (statement.kind === "FunctionDeclaration")
        this.write(statement.id.variable, compileClosure(this, statement.value), statement);
  }

  private block(list: IR.Statement[]): void {
    this.openScope(list);
    for (const statement of list) this.statement(statement);
  }

  private inside(label: IR.Label | undefined, isLoop: boolean, compile: (target: Target) => void): void {
    const target: Target = { label, isLoop, break: [], continue: [] };
    this.targets.push(target);
    compile(target);
    this.targets.pop();
    this.land(...target.break);
  }

  private statement(node: IR.Statement): void {
    switch (node.kind) {
      case "FunctionDeclaration":
        return;
      case "Expression":
        return void this.expression(node.value);
      case "Declare":
        if (node.keyword.endsWith("using")) return void this.unsupported(node, "'using'");
        if (!node.value && node.keyword === "var") return;
        return compilePattern(this, node.target, node.value ? this.expression(node.value) : this.constant(), true);
      case "If": {
        const toOtherwise = this.branch(this.expression(node.test), "falsy", node);
        this.block(node.then);
        const toEnd = node.otherwise.length > 0 ? [this.add("jump", node)] : [];
        this.land(toOtherwise);
        this.block(node.otherwise);
        return this.land(...toEnd);
      }
      case "Block":
        return this.inside(node.label, false, () => this.block(node.body));
      case "Switch":
        return this.switch(node);
      case "Loop":
        return this.loop(node);
      case "ForEach":
        return this.forEach(node);
      case "Jump": {
        const index = this.targets.findLastIndex(({ label }) => label === node.label);
        this.leaveLoopsInside(index, node);
        return void this.targets[index][node.keyword].push(this.add("jump", node));
      }
      case "Return":
        return this.leaveFunction(node.value ? this.expression(node.value) : this.constant(), node);
      case "Throw":
        return void this.add("throw", node, [this.expression(node.value)]);
      case "Opaque":
        // A directive or a type.
        if (node.declares.length === 0 && !ts.isDebuggerStatement(node.origin) && node.mentions.length === 0) return;
        return void this.unsupported(node, "a statement that is not followed");
      default:
        if (node === STOP) this.unsupported(node, "an array that is needed whole while a method goes through it");
        else this.unsupported(node, node.kind === "Try" ? "'try'" : "a class");
    }
  }

  private switch(node: IR.Switch): void {
    const value = this.expression(node.value);
    this.openScope(node.cases.flatMap(({ body }) => body));
    const jumps = node.cases.map(
      ({ test }) =>
        test &&
        this.branch(this.value("operate", test, [value, this.expression(test)], { word: "===" }), "truthy", test),
    );
    const otherwise = this.add("jump", node);
    this.inside(node.label, false, (target) => {
      if (!jumps.includes(undefined)) target.break.push(otherwise);
      node.cases.forEach(({ body }, index) => {
        this.land(jumps[index] ?? otherwise);
        for (const statement of body) this.statement(statement);
      });
    });
  }

  private loop(node: IR.Loop): void {
    this.block(node.init);
    // A closure keeps the `let`s of its own turn.
    const own = node.init.flatMap(declaredBy).filter((variable) => variable.kind !== "var" && this.boxed.has(variable));
    const renew = (): void => {
      for (const variable of own) {
        const value = this.read(variable, node);
        this.open(variable, node);
        this.write(variable, value, node);
      }
    };
    renew();
    this.add("enter", node);
    this.inside(node.label, true, (target) => {
      const test = (): void => {
        if (node.test)
          target.break.push(this.add("branch", node, [this.expression(node.test)], { word: "falsy", endsLoop: true }));
      };
      const head = this.instructions.length;
      this.add("head", node);
      if (!node.isTestedLast) test();
      this.block(node.body);
      this.land(...target.continue);
      renew();
      if (node.update) this.expression(node.update);
      if (node.isTestedLast) test();
      this.add("turn", node, [], { target: head });
    });
    this.add("leave", node);
  }

  private forEach(node: IR.ForEach): void {
    if (node.form === "await of" || node.readsOwnVariable) return void this.unsupported(node, "such a loop");
    const cursor = this.value("iterate", node, [this.expression(node.source)]);
    this.add("enter", node);
    this.inside(node.label, true, (target) => {
      const [head, output] = [this.instructions.length, this.fresh()];
      target.break.push(this.add("head", node, [cursor], { output }));
      for (const variable of node.keyword === "var" ? [] : declaredBy(node)) this.open(variable, node);
      compilePattern(this, node.target, output, !!node.keyword);
      this.block(node.body);
      this.land(...target.continue);
      this.add("turn", node, [], { target: head });
    });
    this.add("leave", node);
  }
}
