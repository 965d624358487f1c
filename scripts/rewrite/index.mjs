// Rewrites a module from Go's linker into one that computes the same, and is smaller and faster.

import { join, Op, Reader, readInstructions, unsigned, withSize } from "./binary.mjs";
import { readData, writeData } from "./data.mjs";
import { simplifyFunction } from "./simplify.mjs";
import { structureFunction } from "./structure.mjs";
import { readSymbols, stripSymbols } from "./symbols.mjs";

const HEADER_BYTES = 8;
const [IMPORT_SECTION, CODE_SECTION, DATA_SECTION] = [2, 10, 11];

/** The runtime's functions that never return to their caller. One that did would trap. */
const PANICS = /^runtime\.(goPanic\w+|gopanic|sigpanic|throw|panic(divide|shift|dottype[EI]|wrap))$/;

export function rewrite(wasm) {
  const reader = new Reader(new Uint8Array(wasm.subarray(HEADER_BYTES)));
  const sections = [];
  while (!reader.done) sections.push({ id: reader.number(), pieces: [reader.sized()] });
  const [imports, code, data] = [IMPORT_SECTION, CODE_SECTION, DATA_SECTION].map((wanted) =>
    sections.find(({ id }) => id === wanted),
  );

  const memory = readData(data.pieces[0]);
  const symbols = readSymbols(memory);
  stripSymbols(symbols);
  data.pieces = writeData(memory);

  const bodies = new Reader(code.pieces[0]);
  const written = rewriteFunctions(
    Array.from({ length: bodies.number() }, () => bodies.sized()),
    { imported: new Reader(imports.pieces[0]).number(), functions: symbols.functions },
  );
  code.pieces = [unsigned(written.length), ...written.map((body) => withSize([body]))];

  const rewritten = Buffer.concat([
    wasm.subarray(0, HEADER_BYTES),
    ...sections.flatMap(({ id, pieces }) => [Buffer.from([id]), withSize(pieces)]),
  ]);
  new WebAssembly.Module(rewritten); // It throws if the module is not valid.
  return rewritten;
}

/** Rewrites the bodies of the code section, which `functions` describe. Calls number them after the `imported` ones. */
export function rewriteFunctions(bodies, { imported, functions }) {
  if (functions.length !== bodies.length || functions.some(({ index }, k) => index !== k)) {
    throw new Error("The module's table of functions does not match its code.");
  }
  const panics = new Set(functions.filter(({ name }) => PANICS.test(name)).map(({ index }) => imported + index));
  const entered = enteredMidway(bodies);
  return bodies.map((body, k) => {
    if (entered.has(imported + k)) return body;
    return simplifyFunction(join(structureFunction(body, { panics, defers: functions[k].deferReturn > 0 })));
  });
}

/** The functions that some direct call may start elsewhere than at their top. */
function enteredMidway(bodies) {
  const entered = new Set();
  for (const body of bodies) {
    readInstructions(body)?.code.forEach(({ op, value }, at, code) => {
      if (op === Op.call && !(code[at - 1]?.op === Op.i32Const && code[at - 1].value === 0)) entered.add(value);
    });
  }
  return entered;
}
