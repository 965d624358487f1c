// Go's linker cuts the module's data into tens of thousands of segments, to skip runs of zeros.
// Their addresses do not compress, while zeros do, so one segment is the smaller download.

const DATA_SECTION = 11;
const [I32_CONST, END] = [0x41, 0x0b];

/** A LEB128 number of five bytes, which reads the same signed and unsigned. */
const padded = (value) => [0, 7, 14, 21].map((shift) => ((value >> shift) & 0x7f) | 0x80).concat(value >> 28);

/** Returns a module that starts with the same memory as `wasm`, from a single data segment. */
export function mergeDataSegments(wasm) {
  let at = 8;
  function number() {
    let value = 0;
    for (let shift = 0, byte = 0x80; byte & 0x80; shift += 7) {
      byte = wasm[at++];
      value |= (byte & 0x7f) << shift;
    }
    return value;
  }
  function expect(byte) {
    if (wasm[at++] !== byte) throw new Error(`The module's data section has an unknown form at byte ${at - 1}.`);
  }

  while (at < wasm.length && wasm[at] !== DATA_SECTION) {
    at++;
    const size = number();
    at += size;
  }
  const before = wasm.subarray(0, at);
  expect(DATA_SECTION);
  number();
  const segments = Array.from({ length: number() }, () => {
    expect(0);
    expect(I32_CONST);
    const address = number();
    expect(END);
    const size = number();
    at += size;
    return { address, bytes: wasm.subarray(at - size, at) };
  });

  const start = segments.reduce((least, { address }) => Math.min(least, address), Infinity);
  const end = segments.reduce((most, { address, bytes }) => Math.max(most, address + bytes.length), 0);
  const memory = Buffer.alloc(end - start);
  for (const { address, bytes } of segments) memory.set(bytes, address - start);
  const head = [1, 0, I32_CONST, ...padded(start), END, ...padded(memory.length)];
  const sectionHead = [DATA_SECTION, ...padded(head.length + memory.length)];
  return Buffer.concat([before, Buffer.from([...sectionHead, ...head]), memory, wasm.subarray(at)]);
}
