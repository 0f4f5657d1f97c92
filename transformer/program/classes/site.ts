// One class of a file that has been optimised, and what its rewrites all need to know of it.
import type TS from "typescript";
import { findUnassignedFields, type Sighting, type UnassignedFields } from "../../analysis/unassigned-fields";
import type { World } from "../../inline/world";
import { binary, reference } from "../../ir/build";
import { ancestryOf } from "../../ir/classes";
import type * as IR from "../../ir/nodes";
import { declaredBy, find } from "../../ir/traverse";
import type { Module, Variable } from "../../ir/variables";
import { baseClassOf, isErased, runsCodeWhenDefined, ts } from "../../typescript";
import { definesFields, isStatic } from "../callees/class-parts";
import type { Project } from "../project";
import { definitionIn } from "./definitions";
import { layoutOf } from "./layout";

const LARGEST_FAMILY = 4;

export function declaresName(root: IR.Node, text: string): boolean {
  return !!find(root, (node) => declaredBy(node).some(({ name }) => name === text), true);
}

export class ClassSite {
  readonly syntax: TS.ClassLikeDeclaration;
  /** Its constructor, as optimised. */
  readonly code: IR.FunctionNode | undefined;
  readonly definesFields: boolean;
  readonly hasNativeFields: boolean;
  /** The compiler after us may assign the fields although the tsconfig says that they are defined. */
  readonly isCompilerInDoubt: boolean;
  readonly holder: Variable | undefined;
  /** The name by which its own code knows it. */
  readonly self: Variable | undefined;

  constructor(
    readonly node: IR.Verbatim,
    parent: IR.Node | undefined,
    readonly module: Module,
    readonly project: Project,
    private readonly world: World,
  ) {
    const syntax = (this.syntax = node.origin as TS.ClassLikeDeclaration);
    const holder = (this.holder = parent && declaredBy(parent).at(0));
    const own = syntax.members.find((each) => ts.isConstructorDeclaration(each) && each.body && !isStatic(each));
    this.code = node.slots.find(({ origin }) => origin === own)?.value as IR.FunctionNode | undefined;
    this.self = node.self ?? (ts.isClassDeclaration(syntax) && syntax.name ? holder : undefined);
    this.definesFields = definesFields(module);
    // A host has a target of its own, and may leave the fields to the engine.
    this.hasNativeFields = module.target >= ts.ScriptTarget.ES2022 || (project.isHosted && this.definesFields);
    const isJavaScript = module.file.flags & ts.NodeFlags.JavaScriptFile;
    this.isCompilerInDoubt = isJavaScript ? project.mayAssignFieldsOfJavaScript(module.file) : !project.followsTsconfig;
  }

  /** Asking needs the model of the whole program. */
  get known(): IR.KnownClass | undefined {
    const known = this.holder?.module && this.world.classOf(reference(this.holder));
    return known?.declaration === this.syntax ? known : undefined;
  }

  /** The class, and the subclasses that its code can name: those that follow it with no code that could run in between. */
  family(known: IR.KnownClass): IR.KnownClass[] {
    const { syntax, module } = this;
    const { statements } = module.file;
    const start = statements.indexOf(syntax as TS.ClassDeclaration);
    const runsCode = (each: TS.Statement): boolean =>
      ts.isClassDeclaration(each) ? runsCodeWhenDefined(each) : !ts.isFunctionDeclaration(each) && !isErased(each);
    const rest = start < 0 ? [] : statements.slice(start);
    const end = rest.findIndex(runsCode);
    const heirs = rest.slice(1, end < 0 ? undefined : end).flatMap((each) => {
      const variable = ts.isClassDeclaration(each) && each.name && baseClassOf(each) && module.variables.get(each);
      const heir = variable && this.world.classOf(reference(variable));
      return heir && heir.declaration === each && ancestryOf(heir).includes(known) ? [heir] : [];
    });
    return [known, ...heirs].slice(0, LARGEST_FAMILY);
  }

  /** With `exact`, for the instances of that class and of no subclass. `parts` replace those of its summary. */
  follow(bare: Iterable<string>, exact?: IR.KnownClass, parts?: Partial<IR.KnownClass>): UnassignedFields | Sighting {
    const { syntax, project } = this;
    const module = this.hasNativeFields ? { ...this.module, target: ts.ScriptTarget.ESNext } : this.module;
    const made = layoutOf(syntax, module, exact ?? (baseClassOf(syntax) && this.known));
    if ("text" in made) return made;
    return findUnassignedFields({
      made: { ...made, ...parts },
      bare: new Set(bare),
      isExact: !!exact,
      definitionIn: (call) => definitionIn(call, project, this.world),
      definesFields: ({ declaration, setsFieldsFirst }) =>
        setsFieldsFirst || (project.isOwn(declaration.getSourceFile()) && this.definesFields),
    });
  }

  hidesObject(): boolean {
    const { root, topLevel } = this.module;
    return topLevel.has("Object") || declaresName(root, "Object");
  }

  canTestNewTarget(): boolean {
    const { code, self, module } = this;
    const isThere = module.target >= ts.ScriptTarget.ES2015 && !this.isCompilerInDoubt;
    return isThere && !!code && !!self && !declaresName(code, self.name);
  }

  testOfNewTarget(operator: "===" | "!=="): IR.Expression {
    return binary({ kind: "Meta", word: "new.target" }, operator, reference(this.self as Variable));
  }
}
