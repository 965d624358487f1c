// Shortens the instructions that come of Go's 64-bit pointers in a 32-bit memory. An optimising compiler would
// do the same, but the download and the host's first, baseline compiler pay for each of them.

import { i32Const, join, Op, PROLOGUE, Reader, readInstructions, unsigned } from "./binary.mjs";

const SP = 1;
const isLoad = (op) => op >= 0x28 && op <= 0x35;
const isStore = (op) => op >= 0x36 && op <= 0x3e;

/** Returns a shorter body that computes the same. One that Go did not compile is returned as it is. */
export function simplifyFunction(body) {
  const { locals, code } = readInstructions(body) ?? {};
  if (!code || !new Reader(body.subarray(locals.length)).take(...PROLOGUE)) return body;
  const short = [];
  for (const instruction of code) append(short, instruction);
  foldOffsets(short);
  return join([locals, ...short.map(({ bytes }) => bytes)]);
}

/** Whether a constant is from 0 to 2^27 - 1. */
const isSmall = ({ bytes }) => bytes.length <= 5 && bytes.at(-1) < 0x40;
const make = (bytes, value) => ({ op: bytes[0], bytes, value });

/** Adds an instruction, by the identities of arithmetic modulo 2^32. */
function append(code, instruction) {
  const endsWith = (...ops) => ops.every((op, k) => code.at(k - ops.length)?.op === op);
  const { op } = instruction;
  if (op === Op.nop) return;
  if (op === Op.wrap && endsWith(Op.extend)) code.pop();
  else if (op === Op.wrap && endsWith(Op.i64Const) && isSmall(code.at(-1))) {
    const { value } = code.pop();
    code.push(make(i32Const(value), value));
  } else if (op === Op.wrap && endsWith(Op.extend, Op.i64Const, Op.i64Add) && isSmall(code.at(-2))) {
    const [, { value }] = code.splice(-3);
    code.push(make(i32Const(value), value), make([Op.i32Add]));
  } else if (op === Op.i64Eqz && endsWith(Op.extend)) code.splice(-1, 1, make([Op.i32Eqz]));
  else if ((op === Op.if || op === Op.brIf) && endsWith(Op.i32Eqz, Op.i32Eqz)) code.splice(-2, 2, instruction);
  else code.push(instruction);
}

/**
 * Moves the k of an address SP + k into the load or store that uses it, as Go's assembler does for its own spills.
 * The two differ only if the sum passes 2^32, and then the access traps.
 */
function foldOffsets(code) {
  /** The top of the operand stack. A sum SP + k is known by the place of its k. */
  let stack = [];
  code.forEach(({ op, bytes, offset }, at) => {
    const taken = operandCount(op);
    if (taken === undefined || taken > stack.length) stack = [];
    const [first] = taken ? stack.splice(-taken) : [];
    if ((isLoad(op) || isStore(op)) && first !== undefined && offset >= 0 && offset < 2 ** 28) {
      code[at] = make([op, bytes[1], ...unsigned(offset + code[first].value)]);
      code[first] = code[first + 1] = make([]);
    }
    if (taken === undefined || isStore(op) || op === Op.localSet) return;
    const [base, constant] = [code[at - 2], code[at - 1]];
    const isSum = op === Op.i32Add && base?.op === Op.localGet && base.value === SP && constant.op === Op.i32Const;
    stack.push(isSum && isSmall(constant) ? at - 1 : undefined);
  });
}

/** How many operands an instruction takes, if it is straight-line code that leaves at most one. */
function operandCount(op) {
  const within = (from, to) => op >= from && op <= to;
  if (op === Op.localGet || op === Op.globalGet || within(Op.i32Const, 0x44)) return 0;
  if (isLoad(op) || op === Op.localSet || op === Op.localTee || op === Op.i32Eqz || op === Op.i64Eqz) return 1;
  // Bit counts, then the functions of a float, then conversions.
  if (within(0x67, 0x69) || within(0x79, 0x7b) || within(0x8b, 0x91) || within(0x99, 0x9f) || within(0xa7, 0xc4))
    return 1;
  return isStore(op) || within(0x46, 0xa6) ? 2 : undefined;
}
