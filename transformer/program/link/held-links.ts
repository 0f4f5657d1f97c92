// V8 does not treat an imported binding as a constant either, so a body would run slower in its caller than at home.
// An ES module therefore reads each link that cannot change once, into a constant of its own:
//
//   import { __inline_0a1b2c3d_TABLE as TABLELink, __inline_cell_0a1b2c3d_seed as seedLink } from "./lib.js";
//   const TABLE = TABLELink;
//   const seed = seedLink();
import { call, declare, element, literal, member, reference } from "../../ir/build";
import { throughCell } from "../../ir/cells";
import type * as IR from "../../ir/nodes";
import { createVariable, globalVariable, type Module, type Variable } from "../../ir/variables";
import { cached } from "../../memo";
import type { Project } from "../project";
import { moduleName, type AddedImports } from "./added-imports";
import { keyOfLinks } from "./common-js";
import { isLinkName } from "./names";
import { isInPrologue } from "./prologue";
import type { ImportAccess, RequireAccess } from "./reach";

export class HeldLinks {
  /** They must run before any of the module's own code. */
  readonly declarations: IR.Statement[] = [];
  private readonly held = new Map<string, Variable>();

  constructor(
    private readonly project: Project,
    private readonly module: Module,
    private readonly imports: AddedImports,
  ) {}

  /** What stands for `use`, which is reached through an import. */
  expressionFor(access: ImportAccess, use: IR.Identifier): IR.Expression {
    const { name } = use.variable;
    if (!this.canHold(access, use)) {
      const imported = this.imports.expressionFor(access, name);
      return access.isCell ? throughCell(imported) : imported;
    }
    const variable = cached(this.held, `${access.specifier} ${access.path[0]}`, () => {
      const imported = this.imports.expressionFor(access, `${name}Link`);
      const constant = createVariable(name, "const", { isIntroduced: true, isCaptured: true });
      this.declarations.push(declare(constant, access.isCell ? call(imported, []) : imported));
      return constant;
    });
    return access.isCell ? member(reference(variable), "value") : reference(variable);
  }

  /** The same for a link of a CommonJS file. */
  requiredFor({ specifier, home, key, isLive }: RequireAccess, { variable: { name } }: IR.Identifier): IR.Expression {
    const variable = cached(this.held, isLive ? specifier : `${specifier} ${key}`, () => {
      const required = call(reference(globalVariable("require")), [literal(specifier)]);
      const links = element(required, keyOfLinks(this.project.links.idOf(home), this.module));
      const constant = createVariable(isLive ? `${moduleName(specifier)}Links` : name, "const", {
        isIntroduced: true,
        isCaptured: true,
      });
      this.declarations.push(declare(constant, isLive ? links : member(links, key)));
      return constant;
    });
    return isLive ? member(reference(variable), key) : reference(variable);
  }

  private canHold({ path, isCell, after }: ImportAccess, use: IR.Identifier): boolean {
    const { project, module } = this;
    if (path.length !== 1 || !isLinkName(path[0]) || !project.emitsEsm(module.file)) return false;
    // A tool that goes on to make CommonJS of this may leave a late import where it stands.
    if (!isInPrologue(after.statement)) return false;
    // In a cycle the link may have no value yet, and this module's functions may run before the constant has one.
    return !project.graph.mayBeEnteredEarly(module.file) && (!!isCell || project.resolver.isStable(use));
  }
}
