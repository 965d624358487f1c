// Rewrites a module from Go's linker into an equivalent one that is smaller and faster.

import { Reader, unsigned, withSize } from "./binary.mjs";
import { mergeData } from "./data.mjs";
import { structureFunction } from "./structure.mjs";

const HEADER_BYTES = 8;
const [CODE_SECTION, DATA_SECTION] = [10, 11];

function structureCode(section) {
  const reader = new Reader(section);
  const bodies = Array.from({ length: reader.number() }, () => withSize(structureFunction(reader.sized())));
  return [unsigned(bodies.length), ...bodies];
}

export function rewrite(wasm) {
  const reader = new Reader(new Uint8Array(wasm.subarray(HEADER_BYTES)));
  const pieces = [wasm.subarray(0, HEADER_BYTES)];
  while (!reader.done) {
    const id = reader.number();
    const section = reader.sized();
    const change = { [CODE_SECTION]: structureCode, [DATA_SECTION]: mergeData }[id];
    pieces.push(Buffer.from([id]), withSize(change ? change(section) : [section]));
  }
  const rewritten = Buffer.concat(pieces);
  new WebAssembly.Module(rewritten); // It throws if the module is not valid.
  return rewritten;
}
