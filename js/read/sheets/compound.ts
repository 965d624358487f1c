// Finds a stream in a compound file ([MS-CFB]), the container of .xls workbooks.

import { Cursor } from "../cursor.ts";
import { expect } from "../faults.ts";
import { type Bytes, concat } from "../packing/bytes.ts";

/** Sector numbers from here up mark the end of a chain, or a free sector. */
const NO_SECTOR = 0xfffffffa;
const ENTRY = 128;
const SMALL_SECTOR = 64;

function numbersIn(bytes: Bytes): number[] {
  const cursor = new Cursor(bytes);
  return cursor.list(bytes.length >> 2, () => cursor.uint(4));
}

/** Joins the sectors of a chain. One that is longer than its store must run in a circle. */
function follow(first: number, next: number[], store: Bytes, size: number): Bytes {
  const sectors: Bytes[] = [];
  for (let sector = first; sector < NO_SECTOR; sector = next[sector]) {
    expect(sectors.length * size < store.length && sector * size < store.length);
    sectors.push(store.subarray(sector * size, (sector + 1) * size));
  }
  return concat(sectors);
}

/** The readers of a file's streams, by name. */
export function streamsOf(bytes: Bytes): Map<string, () => Bytes> {
  const at = (offset: number, size = 4) => new Cursor(bytes, offset).uint(size);
  const size = 2 ** at(30, 2);
  expect(size === 512 || size === 4096);
  const store = bytes.subarray(size);
  const sectorAt = (sector: number) => new Cursor(store, sector * size).take(size);
  // The table of chains is itself in sectors, listed in the header and then in a chain of lists.
  const listed = numbersIn(bytes.subarray(76, 512));
  for (let sector = at(68); sector < NO_SECTOR; sector = listed.pop() as number) {
    expect(listed.length * size < store.length);
    listed.push(...numbersIn(sectorAt(sector)));
  }
  const next = listed.slice(0, at(44)).flatMap((sector) => numbersIn(sectorAt(sector)));
  const chain = (first: number) => follow(first, next, store, size);

  const directory = new Cursor(chain(at(48)));
  const entries = directory.list(Math.floor(directory.left / ENTRY), () => {
    const entry = directory.take(ENTRY);
    const name = new TextDecoder("utf-16le").decode(entry.subarray(0, Math.max(0, entry[64] - 2)));
    const [first, length] = numbersIn(entry.subarray(116, 124));
    return { name: name.toLowerCase(), first, length };
  });
  const contents = ({ first, length }: (typeof entries)[number]) => {
    // Short streams lie in small sectors, inside the stream of the root entry.
    const whole =
      length < at(56) ? follow(first, numbersIn(chain(at(60))), chain(entries[0].first), SMALL_SECTOR) : chain(first);
    return new Cursor(whole).take(length);
  };
  // An embedded object may have streams of the same names, after the workbook's own.
  return new Map(entries.toReversed().map((entry) => [entry.name, () => contents(entry)]));
}
