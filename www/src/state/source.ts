import {
  type ColumnDescription,
  describeColumns,
  type ReadOptions,
  readTable,
  type Table,
  type Warning,
} from "gems-wasm";
import examples from "../examples.json" with { type: "json" };

type Example = (typeof examples)[number];

/** A table as it was given, before any reading. */
export interface Source {
  file: File;
  /** Whether the visitor has it on disk, as the copied code expects. */
  onDisk: boolean;
  example?: Example;
}

export interface Reading {
  source: Source;
  options: ReadOptions;
  rows: Table;
  columns: ColumnDescription[];
  warnings: Warning[];
}

export { examples };

export function pastedSource(text: string): Source {
  return { file: new File([text], "pasted.txt"), onDisk: false };
}

export async function exampleSource(example: Example): Promise<Source> {
  const response = await fetch(`examples/${example.file}`).catch(() => undefined);
  if (!response?.ok) throw new Error("The example could not be loaded. Check your connection and try again.");
  return { file: new File([await response.blob()], example.file), onDisk: false, example };
}

export async function read(source: Source, options: ReadOptions): Promise<Reading> {
  const rows = await readTable(source.file, options);
  const columns = describeColumns(rows);
  return { source, options, rows, columns, warnings: columns.warnings };
}

/** Splits "-99, refused" into codes. */
export function parseCodes(text: string): (string | number)[] {
  return text
    .replaceAll("−", "-")
    .split(/[,;]/)
    .map((code) => code.trim())
    .filter((code) => code !== "")
    .map((code) => (String(Number(code)) === code && Number.isFinite(Number(code)) ? Number(code) : code));
}
