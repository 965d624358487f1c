// Arrow data (apache-arrow, Flechette, DuckDB results), known by their shape so that none is a dependency.
// The libraries give decimals, dates and times as bare counts, which only the column's type makes sense of.

import { quote } from "../check/messages.ts";
import { GemsError, messageOf } from "../errors.ts";
import { timeText } from "./dates.ts";
import type { Cells } from "./source.ts";

interface ArrowType {
  typeId: number;
  scale?: number;
  unit?: number;
  dictionary?: ArrowType;
  children?: { name: string; type: ArrowType }[];
}

/** A column, alone or inside an Arquero table. */
export interface ArrowColumn extends Iterable<unknown> {
  type?: ArrowType;
  data?: { scale?: unknown; dictionary?: ArrowColumn }[];
}

interface ArrowTable {
  numRows: number;
  schema: { fields: { name: string; type: ArrowType }[] };
  getChildAt(index: number): ArrowColumn;
}

// Type numbers of the Arrow format.
const DECIMAL = 7;
const DATE = 8;
const TIME = 9;
const TIMESTAMP = 10;

export function isArrow(data: object): data is ArrowTable {
  const table = data as Partial<ArrowTable>;
  return typeof table.getChildAt === "function" && Array.isArray(table.schema?.fields);
}

/** The types of a row of `toArray()`, which keeps its batch under a shared symbol. */
export function arrowRowTypes(row: unknown): Map<string, ArrowColumn["type"]> {
  const batch = (row as Record<symbol, { type?: ArrowType } | undefined> | undefined)?.[Symbol.for("parent")];
  return new Map(batch?.type?.children?.map(({ name, type }) => [name, type]));
}

/** Converts the cells that `read` gives of a column, if it is one of Arrow's. */
export function arrowCells(name: string, column: Omit<ArrowColumn, symbol> | undefined, read: () => Cells): Cells {
  let cells: Cells;
  try {
    cells = read();
  } catch (cause) {
    throw new GemsError(
      "bad_data",
      `Column ${quote(name)} could not be read (${messageOf(cause)}). With Flechette, pass the option useBigInt.`,
      { cause },
    );
  }
  const { typeId, scale = 0, unit = 0 } = column?.type?.dictionary ?? column?.type ?? {};
  // The units are seconds, milliseconds, microseconds and nanoseconds.
  const milliseconds = (count: unknown) => Number(count) / 1000 ** (unit - 1);
  const converted = (convert: (cell: unknown) => unknown) =>
    Array.from(cells, (cell) => (cell === null || cell === undefined ? null : convert(cell)));
  if (typeId === TIME) return converted((cell) => timeText(milliseconds(cell)));
  if (typeId === DATE || typeId === TIMESTAMP) {
    return converted(
      (cell) => new Date(typeof cell === "bigint" && typeId === TIMESTAMP ? milliseconds(cell) : Number(cell)),
    );
  }
  if (typeId !== DECIMAL) return cells;
  // A batch of Flechette's that gives scaled numbers has the scale itself.
  const batch = (column?.data?.[0]?.dictionary ?? column)?.data?.[0];
  const scaled = batch === undefined || "scale" in batch;
  return converted((cell) => (typeof cell === "number" && scaled ? cell : decimal(cell, scale)));
}

/** An Arrow decimal is an unscaled two's-complement integer, which apache-arrow gives in little-endian 32-bit words. */
function decimal(cell: unknown, scale: number): number {
  if (!ArrayBuffer.isView(cell)) return Number(`${cell}e${-scale}`);
  const words = new Uint32Array(cell.buffer, cell.byteOffset, cell.byteLength / 4);
  const unsigned = words.reduceRight((sum, word) => (sum << 32n) | BigInt(word), 0n);
  return decimal(BigInt.asIntN(32 * words.length, unsigned), scale);
}
