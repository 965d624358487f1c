import type { Cell, ColumnDescription, Row, Table } from "gems-wasm";
import type { Reading } from "./source.ts";

export type ColumnType = "numeric" | "categorical";

/** What the visitor has changed about a column. */
export interface Choice {
  used?: boolean;
  type?: ColumnType;
}

export type Choices = ReadonlyMap<string, Choice>;

/** A column as it was read, with what it could be turned into. */
export interface Profile {
  description: ColumnDescription;
  /** The types that it can take, its own first. None if it cannot be used. */
  types: ColumnType[];
  /** Its first few different values. */
  sample: string[];
  /** How many of its cells hold no number. */
  withoutNumber: number;
}

/** A column as the analysis will see it. */
export interface Column extends Profile {
  name: string;
  used: boolean;
  type: ColumnType | undefined;
  missing: number;
  /** Whether it was read as text and is to be taken as numbers. */
  converted: boolean;
}

/** The conversion that `code.ts` writes out. Text that is no number gives NaN, which is missing. */
function toNumber(cell: Cell): number {
  return Number(cell ?? Number.NaN);
}

function profile(description: ColumnDescription, rows: Row[]): Profile {
  const sample = new Set<string>();
  let withoutNumber = 0;
  let texts = 0;
  for (const row of rows) {
    const cell = row[description.name];
    if (Number.isNaN(toNumber(cell))) withoutNumber++;
    if (cell === null) continue;
    if (typeof cell !== "number") texts++;
    if (sample.size < 8) sample.add(String(cell).slice(0, 80));
  }
  const numeric = description.type === "numeric" || (description.type === "unusable" && texts === 0);
  let types: ColumnType[] = ["categorical"];
  if (sample.size < 2 || rows.length - description.missing <= 2) types = [];
  else if (numeric) types = ["numeric", "categorical"];
  else if (withoutNumber < rows.length) types = ["categorical", "numeric"];
  return { description, types, sample: description.levels?.slice(0, 8) ?? [...sample], withoutNumber };
}

export function profileColumns({ columns, rows }: Reading): Profile[] {
  return columns.map((description) => profile(description, rows));
}

export function applyChoices(profiles: Profile[], choices: Choices): Column[] {
  return profiles.map((profile) => {
    const { description, types } = profile;
    const choice = choices.get(description.name) ?? {};
    const type = types.find((type) => type === choice.type) ?? types[0];
    const converted = type === "numeric" && types[0] === "categorical";
    const used = type !== undefined && (choice.used ?? description.type !== "unusable");
    const missing = converted ? profile.withoutNumber : description.missing;
    return { ...profile, name: description.name, type, used, converted, missing };
  });
}

/** The rows with the named text columns turned into numbers. The reading itself stays as it is. */
export function convertRows(rows: Table, names: string[]): Table {
  if (names.length === 0) return rows;
  const copies = rows.map((row) => {
    const copy = { ...row };
    for (const name of names) copy[name] = toNumber(row[name]);
    return copy;
  });
  return Object.assign(copies, { columns: rows.columns, warnings: rows.warnings, codebook: rows.codebook });
}
