// The little of WebAssembly's binary format that the rewriting needs.

export const Op = {
  unreachable: 0x00,
  nop: 0x01,
  block: 0x02,
  loop: 0x03,
  if: 0x04,
  end: 0x0b,
  br: 0x0c,
  brIf: 0x0d,
  brTable: 0x0e,
  return: 0x0f,
  call: 0x10,
  callIndirect: 0x11,
  localGet: 0x20,
  localSet: 0x21,
  localTee: 0x22,
  globalGet: 0x23,
  i32Const: 0x41,
  i64Const: 0x42,
  i32Eqz: 0x45,
  i64Eqz: 0x50,
  i32Add: 0x6a,
  i32Sub: 0x6b,
  i64Add: 0x7c,
  wrap: 0xa7,
  extend: 0xad,
};

/** How a function with Go's calling convention starts: it copies the stack pointer to local 1. */
export const PROLOGUE = [Op.globalGet, 0, Op.localSet, 1];

/** The type of a block that leaves nothing on the stack. */
export const VOID = 0x40;

export class Reader {
  at = 0;

  constructor(bytes) {
    this.bytes = bytes;
  }

  get done() {
    return this.at >= this.bytes.length;
  }

  /** Reads a LEB128 number. It is exact for those from 0 to 2^31 - 1. */
  number() {
    let value = 0;
    for (let shift = 0, byte = 0x80; byte & 0x80; shift += 7) {
      byte = this.bytes[this.at++];
      value |= (byte & 0x7f) << shift;
    }
    return value;
  }

  /** Reads a length, then that many bytes. */
  sized() {
    const size = this.number();
    this.at += size;
    return this.bytes.subarray(this.at - size, this.at);
  }

  /** Reads these bytes if they come next. */
  take(...bytes) {
    for (let k = 0; k < bytes.length; k++) if (this.bytes[this.at + k] !== bytes[k]) return false;
    this.at += bytes.length;
    return true;
  }

  /** Passes over a function's declarations of locals. */
  skipLocals() {
    for (let groups = this.number(); groups > 0; groups--) {
      this.number();
      this.at++;
    }
  }

  /** Passes over the operands of an instruction. Returns false if it is unknown. */
  skipOperands(op) {
    if (op === Op.brTable) for (let labels = this.number(); labels >= 0; labels--) this.number();
    else if (op === 0xfc) {
      const extended = this.number();
      if (extended === 10)
        this.at += 2; // memory.copy
      else if (extended === 11)
        this.at += 1; // memory.fill
      else return extended <= 7; // saturating conversions
    } else if (op === 0x43)
      this.at += 4; // f32.const
    else if (op === 0x44)
      this.at += 8; // f64.const
    else if (op >= 0x45)
      return op <= 0xc4; // arithmetic
    else if (OPERANDS[op] >= 0) for (let k = 0; k < OPERANDS[op]; k++) this.number();
    else return false;
    return true;
  }
}

/** How many LEB128 operands an instruction has. */
const OPERANDS = new Int8Array(256).fill(-1);
for (const op of [Op.unreachable, Op.nop, 0x05, Op.end, Op.return, 0x1a, 0x1b]) OPERANDS[op] = 0; // nop, else, drop, select
for (const op of [Op.block, Op.loop, Op.if, Op.br, Op.brIf, 0x10, 0x20, 0x21, 0x22, 0x23, 0x24, 0x3f, 0x40, 0x41, 0x42])
  OPERANDS[op] = 1; // call, variables, memory size, constants
OPERANDS[0x11] = 2; // call_indirect
for (let op = 0x28; op <= 0x3e; op++) OPERANDS[op] = 2; // loads and stores

/**
 * Splits a function into the bytes that declare its `locals` and its `code`, or returns null if it has an unknown
 * instruction. Each has an `op`, its `bytes`, the `value` of its first operand and, if it has a second, that `offset`.
 */
export function readInstructions(body) {
  const reader = new Reader(body);
  reader.skipLocals();
  const locals = body.subarray(0, reader.at);
  const code = [];
  while (!reader.done) {
    const from = reader.at++;
    const op = body[from];
    const value = OPERANDS[op] > 0 ? reader.number() : undefined;
    const offset = OPERANDS[op] > 1 ? reader.number() : undefined;
    if (value === undefined && !reader.skipOperands(op)) return null;
    code.push({ op, bytes: body.subarray(from, reader.at), value, offset });
  }
  return { locals, code };
}

/** The LEB128 bytes of a number from 0. The last is below `top`, which is 0x40 where a sign is expected. */
function leb128(value, top) {
  const bytes = [];
  for (; value >= top; value >>= 7) bytes.push((value & 0x7f) | 0x80);
  bytes.push(value);
  return bytes;
}

export const unsigned = (value) => leb128(value, 0x80);
export const i32Const = (value) => [Op.i32Const, ...leb128(value, 0x40)];

const sizeOf = (pieces) => pieces.reduce((sum, piece) => sum + piece.length, 0);

/** Joins pieces, which are arrays or buffers of bytes. */
export function join(pieces) {
  const joined = Buffer.alloc(sizeOf(pieces));
  let at = 0;
  for (const piece of pieces) {
    for (let k = 0; k < piece.length; k++) joined[at++] = piece[k];
  }
  return joined;
}

/** Joins pieces behind their total length. */
export const withSize = (pieces) => join([unsigned(sizeOf(pieces)), ...pieces]);
