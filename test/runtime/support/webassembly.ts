const valueTypes = { 32: 0x7f, 64: 0x7e };

/** Both widths list these in one order, from `i32.clz` at 0x67 and from `i64.clz` at 0x79. */
const instructions = "clz ctz popcnt add sub mul div_s div_u rem_s rem_u and or xor shl shr_s shr_u rotl rotr".split(
  " ",
);
const firstOpcodes = { 32: 0x67, 64: 0x79 };

const localGet = 0x20;
const end = 0x0b;

/** Assembles a module whose only function applies one integer instruction to its parameters. */
export function instruction(bits: 32 | 64, name: string, arity: 1 | 2): (...operands: unknown[]) => number | bigint {
  const sized = (bytes: number[]) => [bytes.length, ...bytes];
  const section = (id: number, onlyEntry: number[]) => [id, ...sized([1, ...onlyEntry])];
  const parameters = [0, 1].slice(0, arity);
  const opcode = firstOpcodes[bits] + instructions.indexOf(name);
  const header = [...Buffer.from("\0asm"), 1, 0, 0, 0];
  const type = section(1, [0x60, ...sized(parameters.map(() => valueTypes[bits])), ...sized([valueTypes[bits]])]);
  const declaration = section(3, [0]);
  const exported = section(7, [...sized([...Buffer.from("run")]), 0, 0]);
  const code = section(10, sized([0, ...parameters.flatMap((index) => [localGet, index]), opcode, end]));
  const module = new WebAssembly.Module(Uint8Array.from([header, type, declaration, exported, code].flat()));
  return new WebAssembly.Instance(module).exports.run as ReturnType<typeof instruction>;
}
