// Go's linker cuts the module's data into tens of thousands of segments, to skip runs of zeros.
// Their addresses do not compress, while zeros do, so one segment is the smaller download.

import { i32Const, Op, Reader, withSize } from "./binary.mjs";

/** Returns the memory that a data section describes: `bytes`, which begin at the address `start`. */
export function readData(section) {
  const reader = new Reader(section);
  const segments = Array.from({ length: reader.number() }, () => {
    const address = reader.take(0, Op.i32Const) ? reader.number() : -1;
    if (address < 0 || !reader.take(Op.end)) throw new Error("The module's data section has an unknown form.");
    return { address, bytes: reader.sized() };
  });
  const start = segments.reduce((least, { address }) => Math.min(least, address), Infinity);
  const end = segments.reduce((most, { address, bytes }) => Math.max(most, address + bytes.length), 0);
  const memory = Buffer.alloc(end - start);
  for (const { address, bytes } of segments) memory.set(bytes, address - start);
  return { start, bytes: memory };
}

/** Returns the pieces of a data section that gives this memory from a single segment. */
export function writeData({ start, bytes }) {
  return [[1, 0, ...i32Const(start), Op.end], withSize([bytes])];
}
