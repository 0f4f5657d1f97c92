import type TS from "typescript";

export interface Output {
  code: string;
  map?: string;
}

/** Compiler options under which `emitInMemory` gives each file's JavaScript, whatever the project's own build does. */
export const IN_MEMORY: TS.CompilerOptions = {
  noEmit: false,
  noEmitOnError: false,
  emitDeclarationOnly: false,
  emitBOM: false,
  outFile: undefined,
  inlineSourceMap: false,
  sourceMap: false,
  // Nothing is written, so a JavaScript file's output may have the name of its input.
  suppressOutputPathCheck: true,
};

// The compiler's EmitOnly.Js, which its typings leave out. `false` would also work out the declarations.
export const JAVASCRIPT_ONLY = 0 as unknown as boolean;

export function emitInMemory(program: TS.Program, file: TS.SourceFile, transformers: TS.CustomTransformers): Output {
  const output: Output = { code: "" };
  const keep: TS.WriteFileCallback = (name, text) => {
    if (name.endsWith(".map")) output.map = text;
    else output.code = text;
  };
  program.emit(file, keep, undefined, JAVASCRIPT_ONLY, transformers);
  return output;
}
