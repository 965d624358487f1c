import { withWarnings } from "../check/messages.ts";
import type { WithWarnings } from "../check/types.ts";
import { withReading } from "./carried.ts";
import { inferColumn, type Typing } from "./column.ts";
import { notationOf } from "./decimal.ts";
import { type Source, toSource } from "./source.ts";
import type { ColumnDescription, Data } from "./types.ts";

function typeAll(source: Source): Typing[] {
  const notation = notationOf(source.names.length, source.cells);
  return source.names.map((name, j) => inferColumn(name, source.cells(j), notation, source.codebook?.get(name)));
}

/** Describes each column of a table. `warnings` holds all that reading and typing them guessed or doubted. */
export function describeColumns(data: Data): WithWarnings<ColumnDescription> {
  const source = toSource(data);
  const typings = typeAll(source);
  const typed = typings.flatMap(({ reason, warnings }) =>
    warnings.filter(({ code }) => !reason || code === "mixed_column"),
  );
  const columns = typings.map(({ column }) => column);
  const warnings = [...new Map(withReading(source, columns, typed).map((note) => [note.message, note])).values()];
  const descriptions = typings.map((typing) => {
    const description = source.codebook?.get(typing.column.name)?.description;
    return { ...describe(typing), ...(description && { description }) };
  });
  return withWarnings(descriptions, warnings);
}

function describe({ column: { name, values, levels, order }, reason }: Typing): ColumnDescription {
  const observed = values.filter((value) => !Number.isNaN(value));
  const missing = values.length - observed.length;
  const fault = reason ?? uninformative(observed);
  if (fault) return { name, type: "unusable", missing, levels: null, reason: `It ${fault}.` };
  return { name, type: levels ? "categorical" : "numeric", missing, levels, ...(order && { order }) };
}

function uninformative(observed: Float64Array): string | undefined {
  if (observed.length === 0) return "is empty";
  if (observed.length <= 2) return "has only one or two values";
  if (!observed.every(Number.isFinite)) return "holds an infinite value";
  return observed.every((value) => value === observed[0]) ? "is constant" : undefined;
}

/** @internal Marks with 1 each cell that a fit would take as missing, column by column. */
export function missingMask(data: unknown): { columns: string[]; rows: number; missing: Uint8Array[] } {
  const source = toSource(data);
  const missing = typeAll(source).map(({ column }) => Uint8Array.from(column.values, (v) => (Number.isNaN(v) ? 1 : 0)));
  return { columns: source.names, rows: source.rows, missing };
}
