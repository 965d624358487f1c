// Arrow tables (apache-arrow, Flechette, DuckDB results), known by their shape so that none is a dependency.

interface ArrowType {
  typeId: number;
  scale?: number;
  dictionary?: ArrowType;
}

interface ArrowTable {
  numRows: number;
  schema: { fields: { name: string; type: ArrowType }[] };
  getChildAt(index: number): Iterable<unknown>;
}

// Type numbers of the Arrow format.
const DECIMAL = 7;
const DATE = 8;
const TIMESTAMP = 10;

export function isArrow(data: object): data is ArrowTable {
  const table = data as Partial<ArrowTable>;
  return typeof table.getChildAt === "function" && Array.isArray(table.schema?.fields);
}

/** Iterates, because `toArray` shows a null as whatever lies in the buffer. */
export function arrowCells(table: ArrowTable, column: number): unknown[] {
  const declared = table.schema.fields[column]?.type as ArrowType;
  const type = declared.dictionary ?? declared;
  const cells = Array.from(table.getChildAt(column));
  if (type.typeId === DATE || type.typeId === TIMESTAMP) {
    return cells.map((cell) => (typeof cell === "number" ? new Date(cell) : cell));
  }
  return type.typeId === DECIMAL ? cells.map((cell) => decimal(cell, type.scale ?? 0)) : cells;
}

/** An Arrow decimal is an unscaled two's-complement integer, in little-endian 32-bit words. */
function decimal(cell: unknown, scale: number): unknown {
  if (typeof cell === "bigint") return Number(`${cell}e${-scale}`);
  if (!ArrayBuffer.isView(cell)) return cell;
  const words = new Uint32Array(cell.buffer, cell.byteOffset, cell.byteLength / 4);
  const unsigned = words.reduceRight((sum, word) => (sum << 32n) | BigInt(word), 0n);
  return decimal(BigInt.asIntN(32 * words.length, unsigned), scale);
}
