import { expect } from "./faults.ts";
import type { Bytes } from "./packing/bytes.ts";

/** Reads a binary file from front to back. Past its end, every method throws. */
export class Cursor {
  readonly view: DataView;

  constructor(
    readonly bytes: Bytes,
    public at = 0,
    public little = true,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  get left(): number {
    return this.bytes.length - this.at;
  }

  /** Moves on, and gives the place that it left. */
  skip(size: number): number {
    expect(size >= 0 && size <= this.left);
    this.at += size;
    return this.at - size;
  }

  take(size: number): Bytes {
    return this.bytes.subarray(this.skip(size), this.at);
  }

  /** An unsigned integer of up to 8 bytes. */
  uint(size: number): number {
    const start = this.skip(size);
    let value = 0;
    for (let k = 0; k < size; k++) value = 256 * value + this.bytes[start + (this.little ? size - 1 - k : k)];
    return value;
  }

  int32(): number {
    return this.view.getInt32(this.skip(4), this.little);
  }

  float64(): number {
    return this.view.getFloat64(this.skip(8), this.little);
  }

  /** Reads `count` items, each of at least one byte. */
  list<Item>(count: number, item: (k: number) => Item): Item[] {
    expect(count >= 0 && count <= this.left);
    return Array.from({ length: count }, (_, k) => item(k));
  }
}
