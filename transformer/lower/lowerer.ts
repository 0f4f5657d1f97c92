// The core's tree back to TypeScript's. Copied code is built anew, since the emitter reads old nodes' text from the wrong file.
import type TS from "typescript";
import type * as IR from "../ir/nodes";
import type { Module, Variable } from "../ir/variables";
import { ts } from "../typescript";
import { ES5Notes } from "./es5/notes";
import { lowerExpression } from "./expressions";
import { findIntact } from "./intact";
import { Labels } from "./labels";
import type { Names } from "./names";

export interface LowerOptions {
  target: TS.ScriptTarget;
  /** Whether a source map can point into the file. Absent when no map is written. */
  isMapped?(file: TS.SourceFile): boolean;
  /** Write markers on calls back as comments. */
  keepsMarkers?: boolean;
  /** Told what each of the file's own statements became. */
  onStatement?(source: TS.Node, emitted: TS.Statement): void;
}

export class Lowerer {
  readonly intact: Set<IR.Node>;
  readonly labels: Labels;
  /** Present when the target is ES5. */
  readonly es5: ES5Notes | undefined;

  constructor(
    root: IR.Node,
    readonly names: Names,
    readonly module: Module,
    readonly options: LowerOptions,
  ) {
    this.intact = findIntact(root, names);
    // Vitest and Vite's server rewrite a label that has an import's name, into `imported.find: {`.
    this.labels = new Labels((name) => module.labelNames.has(name) || names.isImported(name));
    this.es5 = options.target < ts.ScriptTarget.ES2015 ? new ES5Notes(root) : undefined;
  }

  /** `givenName` is the name that this place would give an anonymous function; undefined if it is computed. */
  expression(node: IR.Expression, givenName: string | undefined = ""): TS.Expression {
    return lowerExpression(this, node, givenName);
  }

  /** TypeScript turns a name into `lib_1.name` or `exports.name` only if it can look up the original. */
  identifier(variable: Variable, origin?: TS.Node): TS.Identifier {
    const name = ts.factory.createIdentifier(this.names.of(variable));
    this.es5?.onName(name, variable);
    if (variable.module !== this.module && (variable.isIntroduced || variable.kind !== "class"))
      return this.es5 ? tiedToDeclaration(name, variable) : name;
    const isOwnUse =
      origin && ts.isIdentifier(origin) && origin.text === variable.name && origin.getSourceFile() === this.module.file;
    const original =
      isOwnUse && !variable.imported ? origin : (variable.declaration as TS.NamedDeclaration | undefined)?.name;
    return original && ts.isIdentifier(original) ? ts.setOriginalNode(name, original) : name;
  }

  /** Points the source map from `emitted` to where `node` was written. */
  mapped<Emitted extends TS.Node>(emitted: Emitted, { origin }: { origin?: TS.Node }): Emitted {
    const source = this.options.isMapped && origin?.getSourceFile();
    if (origin && source && this.options.isMapped?.(source)) {
      ts.setSourceMapRange(emitted, {
        pos: origin.pos,
        end: origin.end,
        source: source === this.module.file ? undefined : source,
      });
    }
    return emitted;
  }

  /** Ties a rebuilt node of the file's own to its original, on which the checker has noted what later transformers need. */
  replacing<Emitted extends TS.Node>(emitted: Emitted, node: IR.Node): Emitted {
    return node.twin && node.origin?.kind === emitted.kind ? ts.setOriginalNode(emitted, node.origin) : emitted;
  }
}

/** For ES5 TypeScript may rename a variable of a block. The uses that we rebuild must follow those that we leave. */
function tiedToDeclaration(name: TS.Identifier, variable: Variable): TS.Identifier {
  const declared = variable.isIntroduced ? undefined : (variable.declaration as TS.NamedDeclaration | undefined)?.name;
  return declared && ts.isIdentifier(declared) && declared.text === name.text
    ? ts.setOriginalNode(name, declared)
    : name;
}
