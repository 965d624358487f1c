// Reads Parquet files. Loaded on demand.

import { DEFAULT_PARSERS } from "hyparquet/src/convert.js";
import { parquetMetadata, parquetSchema } from "hyparquet/src/metadata.js";
import type { SchemaElement } from "hyparquet/src/types.js";
import type { Warning } from "../../check/types.ts";
import { timeText } from "../../table/dates.ts";
import { checkBytes, checkDensity, checkSize } from "../../table/limits.ts";
import { distinctNames } from "../../table/names.ts";
import { expect } from "../faults.ts";
import type { Field } from "../grid.ts";
import type { Bytes } from "../packing/bytes.ts";
import type { Columns } from "../table.ts";
import type { ReadOptions } from "../types.ts";
import { toField } from "./fields.ts";
import { shortestSingle } from "./float.ts";
import { pagesOf } from "./parquet-pages.ts";

/** hyparquet leaves times of day as counts, and singles with the noise of their conversion. */
function converterOf({ type, converted_type: older, logical_type: logical }: SchemaElement): (value: unknown) => Field {
  const unit = logical?.type === "TIME" ? logical.unit : older?.match(/^TIME_(\w+)/)?.[1];
  const perMillisecond = unit === "MILLIS" ? 1 : unit === "MICROS" ? 1e3 : 1e6;
  return (value) => {
    if (value === null) return "";
    // An index past the end of a dictionary.
    expect(value !== undefined);
    return unit
      ? timeText(Number(value) / perMillisecond)
      : toField(type === "FLOAT" ? shortestSingle(Number(value)) : value);
  };
}

export async function read(bytes: Bytes, _options: ReadOptions, warnings: Warning[]): Promise<Columns> {
  const whole = bytes.length === bytes.buffer.byteLength ? bytes : new Uint8Array(bytes);
  const metadata = parquetMetadata(whole.buffer);
  const schema = parquetSchema(metadata);
  const sizes = metadata.row_groups.map(({ num_rows }) => Number(num_rows));
  const rows = sizes.reduce((sum, size) => sum + size, 0);
  expect(sizes.every((size) => size >= 0));
  checkSize(rows, schema.children.length);
  checkDensity(rows * schema.children.length, bytes.length);
  let spent = 0;
  const spend = (size: number) => {
    spent += size;
    checkBytes(spent, "expands to");
  };
  const chunks = metadata.row_groups.map(
    ({ columns }) => new Map(columns.map(({ meta_data }) => [meta_data?.path_in_schema[0], meta_data])),
  );

  const columns: Field[][] = [];
  for (const child of schema.children) {
    const { element } = child;
    const nested = child.children.length > 0 || element.repetition_type === "REPEATED";
    const fields: Field[] = nested ? new Array(rows).fill(toField({})) : [];
    const toValue = converterOf(element);
    for (const [k, size] of nested ? [] : sizes.entries()) {
      const chunk = chunks[k].get(element.name);
      expect(chunk);
      const start = Number(chunk.dictionary_page_offset || chunk.data_page_offset);
      const column = {
        ...chunk,
        pathInSchema: child.path,
        element,
        schemaPath: [schema, child],
        parsers: DEFAULT_PARSERS,
      };
      for await (const values of pagesOf(
        bytes.subarray(start, start + Number(chunk.total_compressed_size)),
        size,
        column,
        spend,
      )) {
        for (const value of values) fields.push(toValue(value));
      }
    }
    columns.push(fields);
  }
  // pandas stores an index without a name under this one.
  const names = schema.children.map(
    ({ element }, j) => element.name.replace(/^__index_level_0__$/, "rowname") || `V${j + 1}`,
  );
  return { names: distinctNames(names, warnings), rows, fields: (j) => columns[j] };
}
