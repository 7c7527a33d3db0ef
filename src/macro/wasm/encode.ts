// The binary format of WebAssembly, as far as kernels need it. Imported as `wasm`.

/** Bytes, nested as is convenient. */
export type Code = number | readonly Code[];

export const types = { i32: 0x7f, i64: 0x7e, f64: 0x7c, v128: 0x7b } as const;
export type Type = (typeof types)[keyof typeof types];

function unsigned(value: number): Code {
  return value < 128 ? value : [(value & 127) | 128, unsigned(value >>> 7)];
}

/** For any safe integer, so without the 32-bit operators. */
function signed(value: number): Code {
  const rest = Math.floor(value / 128);
  const low = value - rest * 128;
  return rest === (low < 64 ? 0 : -1) ? low : [low | 128, signed(rest)];
}

const vector = (opcode: number): Code => [0xfd, unsigned(opcode)];
/** An access at a constant number of bytes from the address on the stack. */
const access =
  (opcode: Code) =>
  (offset: number): Code => [opcode, 0, unsigned(offset)];
const indexed =
  (opcode: Code) =>
  (index: number): Code => [opcode, unsigned(index)];

export const block = (body: Code): Code => [0x02, 0x40, body, 0x0b];
export const loop = (body: Code): Code => [0x03, 0x40, body, 0x0b];
export const when = (test: Code, body: Code): Code => [test, 0x04, 0x40, body, 0x0b];
export const branch = indexed(0x0c);
export const branchIf = indexed(0x0d);
export const call = indexed(0x10);
export const drop = 0x1a;
export const local = { get: indexed(0x20), set: indexed(0x21), tee: indexed(0x22) };
export const fillMemory = [0xfc, 0x0b, 0];

export const i32 = {
  constant: (value: number): Code => [0x41, signed(value)],
  isZero: 0x45,
  equal: 0x46,
  less: 0x48,
  add: 0x6a,
  subtract: 0x6b,
  multiply: 0x6c,
  and: 0x71,
  fromI64: 0xa7,
};

export const i64 = {
  constant: (value: number): Code => [0x42, signed(value)],
  load: access(0x29),
  store: access(0x37),
  equal: 0x51,
  notEqual: 0x52,
  less: 0x53,
  greater: 0x55,
  lessOrEqual: 0x57,
  greaterOrEqual: 0x59,
  add: 0x7c,
  subtract: 0x7d,
  bitAnd: 0x83,
  fromF64: [0xfc, 0x06],
};

export const f64 = { load: access(0x2b), store: access(0x39), fromI64: 0xb9 };

export const v128 = {
  /** The number twice. A boolean is a mask, with all its bits set or none. */
  constant(value: number | boolean): Code {
    const bytes = new DataView(new ArrayBuffer(8));
    if (typeof value === "number") bytes.setFloat64(0, value, true);
    else bytes.setBigInt64(0, BigInt(-value));
    const half = [...new Uint8Array(bytes.buffer)];
    return [vector(12), half, half];
  },
  load: access(vector(0)),
  loadTwice: access(vector(10)),
  store: access(vector(11)),
  /** The low 32 bits of a lane. */
  lowBits: (lane: number): Code => [vector(27), 2 * lane],
  not: vector(77),
  and: vector(78),
  andNot: vector(79),
  or: vector(80),
  xor: vector(81),
  select: vector(82),
  any: vector(83),
};

export const i64x2 = {
  shiftLeft: vector(203),
  shiftRight: vector(205),
  add: vector(206),
  /** Of the first two words of each operand. */
  multiplyWords: vector(222),
  /** Of two vectors, it keeps the first's low words, side by side. */
  lowWords: [vector(13), [0, 1, 2, 3, 8, 9, 10, 11], [0, 1, 2, 3, 8, 9, 10, 11]],
};

export const f64x2 = {
  twice: vector(20),
  lane: indexed(vector(33)),
  withLane: indexed(vector(34)),
  equal: vector(71),
  notEqual: vector(72),
  less: vector(73),
  greater: vector(74),
  lessOrEqual: vector(75),
  greaterOrEqual: vector(76),
  ceil: vector(116),
  floor: vector(117),
  trunc: vector(122),
  abs: vector(236),
  negate: vector(237),
  sqrt: vector(239),
  add: vector(240),
  subtract: vector(241),
  multiply: vector(242),
  divide: vector(243),
  min: vector(244),
  max: vector(245),
  /** `b < a ? b : a` */
  quickMin: vector(246),
  /** `a < b ? b : a` */
  quickMax: vector(247),
};

export interface Signature {
  readonly parameters: readonly Type[];
  readonly result: Type;
}

export interface Definition extends Signature {
  readonly locals: readonly Type[];
  readonly body: Code;
}

/**
 * A module that imports `js.memory` and the functions `js[0]`, `js[1]`, ..., and exports its last function as `run`.
 * Functions are numbered from the imports on.
 */
export function moduleOf(imports: readonly Signature[], functions: readonly Definition[]): Uint8Array<ArrayBuffer> {
  const list = (items: readonly Code[]): Code => [unsigned(items.length), items];
  const name = (text: string): Code => list(Array.from(text, (character) => character.charCodeAt(0)));
  const section = (id: number, items: readonly Code[]): Code => [id, list(flatten(list(items)))];
  const all = [...imports, ...functions];
  const code = [
    [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
    section(
      1,
      all.map(({ parameters, result }) => [0x60, list(parameters), list([result])]),
    ),
    section(2, [
      [name("js"), name("memory"), 2, 0, 0],
      ...imports.map((_, index) => [name("js"), name(String(index)), 0, unsigned(index)]),
    ]),
    section(
      3,
      functions.map((_, index) => unsigned(imports.length + index)),
    ),
    section(7, [[name("run"), 0, unsigned(all.length - 1)]]),
    section(
      10,
      functions.map(({ locals, body }) => list(flatten([list(locals.map((type) => [1, type])), body, 0x0b]))),
    ),
  ];
  return Uint8Array.from(flatten(code));
}

function flatten(code: Code, bytes: number[] = []): number[] {
  if (typeof code === "number") bytes.push(code);
  else for (const part of code) flatten(part, bytes);
  return bytes;
}
