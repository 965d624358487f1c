// Go's table of functions (pclntab), as runtime/symtab.go reads it. Much of it serves only to print tracebacks,
// which the package never shows. The collector, stack growth, defer and recover need the rest.

import { Reader } from "./binary.mjs";

/** The version of the format, two zeros, the size of the least instruction and that of a pointer. */
const MAGIC = Buffer.from([0xf1, 0xff, 0xff, 0xff, 0, 0, 1, 8]);

/** The offsets of the fields of runtime._func. Its lists of pcdata and funcdata follow them. */
const Field = {
  name: 4,
  deferReturn: 12,
  pcSp: 16,
  pcFile: 20,
  pcLine: 24,
  pcdata: 28,
  unit: 32,
  line: 36,
  funcdata: 43,
};
const FIELDS_SIZE = 44;
const NO_FUNCDATA = 0xffffffff;
/** The upper part of a pc numbers the functions from here. */
const FIRST_FUNCTION = 0x1000;

/** By internal/abi: unsafe points (WebAssembly has no signals to preempt with), inlined calls and live arguments. */
const UNUSED_PCDATA = new Set([0, 2, 3]);
/** By internal/abi: inlined calls, the arguments' layout and liveness, and what a wrapper wraps. */
const UNUSED_FUNCDATA = new Set([3, 5, 6, 7]);

/** The runtime looks for these two names, for the prefix "runtime.", and for the form of a method's name. */
const shortName = (name) =>
  /^reflect\.(makeFuncStub|methodValueCall)$/.test(name)
    ? name
    : `${/^runtime\./.test(name) ? "runtime" : "go"}.(*?).?`;

/** Finds the table in a module's memory. Each of its `functions` has the `index` of its body in the code section. */
export function readSymbols({ start, bytes }) {
  const word = (at) => Number(bytes.readBigUInt64LE(at));
  const pointer = (at) => Buffer.from(new BigUint64Array([BigInt(start + at)]).buffer);
  const header = bytes.indexOf(MAGIC);
  if (header < 0) throw new Error("The module has no table of functions in a known format.");
  const [names, units, , pcValues, records] = [32, 40, 48, 56, 64].map((field) => header + word(header + field));
  // runtime.moduledata starts with the addresses of the header and of the names.
  const moduleData = bytes.indexOf(Buffer.concat([pointer(header), pointer(names)]));
  // Its field gofunc is the start of the funcdata, and findfunctab is what follows them.
  const [funcdata, end] = moduleData < 0 ? [] : [344, 152].map((field) => word(moduleData + field) - start);
  if (!(records < funcdata && funcdata < end && end <= bytes.length)) {
    throw new Error("The module's runtime.moduledata has an unknown form.");
  }

  const functions = Array.from({ length: word(header + 8) }, (_, k) => {
    const at = records + bytes.readUInt32LE(records + 8 * k + 4);
    const name = names + bytes.readUInt32LE(at + Field.name);
    return {
      at,
      index: bytes.readUInt32LE(at) - FIRST_FUNCTION,
      name: bytes.toString("utf8", name, bytes.indexOf(0, name)),
      deferReturn: bytes.readUInt32LE(at + Field.deferReturn),
    };
  });
  return { bytes, functions, names, units, pcValues, records, funcdata, end };
}

/** Blanks what only tracebacks read. No address moves. */
export function stripSymbols(symbols) {
  const { bytes, functions, names, units, pcValues, records } = symbols;
  const tables = Buffer.from(bytes.subarray(pcValues, records));
  bytes.fill(0, names, records);
  // An offset of 0 means that there is none.
  const addName = packer(bytes.subarray(names, units));
  const addTable = packer(bytes.subarray(pcValues, records));
  const repack = (slot) => {
    const offset = bytes.readUInt32LE(slot);
    if (offset > 0) bytes.writeUInt32LE(addTable(pcTable(tables.subarray(offset))), slot);
  };

  /** For the offset of each piece of funcdata, whether any function needs it. */
  const needed = new Map();
  for (const { at, name } of functions) {
    bytes.writeUInt32LE(addName(Buffer.from(`${shortName(name)}\0`)), at + Field.name);
    for (const field of [Field.pcFile, Field.pcLine, Field.unit, Field.line]) bytes.writeUInt32LE(0, at + field);
    repack(at + Field.pcSp);
    let slot = at + FIELDS_SIZE;
    for (let kind = 0; kind < bytes.readUInt32LE(at + Field.pcdata); kind++, slot += 4) {
      if (UNUSED_PCDATA.has(kind)) bytes.writeUInt32LE(0, slot);
      else repack(slot);
    }
    for (let kind = 0; kind < bytes[at + Field.funcdata]; kind++, slot += 4) {
      const offset = bytes.readUInt32LE(slot);
      if (offset !== NO_FUNCDATA) needed.set(offset, needed.get(offset) || !UNUSED_FUNCDATA.has(kind));
      if (UNUSED_FUNCDATA.has(kind)) bytes.writeUInt32LE(NO_FUNCDATA, slot);
    }
  }
  const offsets = [...needed.keys()].sort((a, b) => a - b);
  offsets.forEach((offset, k) => {
    const next = k + 1 < offsets.length ? symbols.funcdata + offsets[k + 1] : symbols.end;
    if (!needed.get(offset)) bytes.fill(0, symbols.funcdata + offset, next);
  });
}

/** The table at the start of some bytes: pairs of a change of value and a change of pc, and a 0 after the first. */
function pcTable(bytes) {
  const reader = new Reader(bytes);
  do {
    reader.number();
    reader.number();
  } while (!reader.take(0));
  return bytes.subarray(0, reader.at);
}

/** Returns a function that stores each distinct piece once in `space`, and gives its offset, from 1. */
function packer(space) {
  const offsets = new Map();
  let used = 1;
  return (piece) => {
    const key = piece.toString("latin1");
    if (!offsets.has(key)) {
      offsets.set(key, used);
      space.set(piece, used);
      used += piece.length;
    }
    return offsets.get(key);
  };
}
