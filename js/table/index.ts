// The one path from every accepted form of data to typed columns.

import { quote, warning } from "../check/messages.ts";
import type { Warning } from "../check/types.ts";
import { GemsError } from "../errors.ts";
import { checkFinite, conformColumn, inferColumn, type TypedColumn, type Typing, type Variable } from "./column.ts";
import { notationOf } from "./decimal.ts";
import { LIMITS } from "./limits.ts";
import { tooManyLevels } from "./roles.ts";
import { type Selection, selectColumns } from "./select.ts";
import { type Source, toSource } from "./source.ts";

export interface TypedTable {
  rows: number;
  columns: TypedColumn[];
  warnings: Warning[];
}

/** Types the chosen columns, and sets aside those that are no variables. */
export function tableForFit(data: unknown, selection: Selection): TypedTable {
  const source = toSource(data);
  if (source.names.length === 0) throw new GemsError("bad_data", "The table has no columns: every row is empty.");
  const notation = notationOf(source.names.length, source.cells);
  const coded = new Set(selection.categorical);
  const asked = new Set([...(selection.columns ?? []), ...selection.named, ...coded, selection.response]);
  const columns: TypedColumn[] = [];
  const warnings: Warning[] = [];
  for (const j of selectColumns(source.names, selection)) {
    const name = source.names[j];
    const typing = inferColumn(name, source.cells(j), notation, coded.has(name));
    if (typing.reason && !asked.has(name)) {
      warnings.push(...typing.warnings.filter(({ code }) => code === "mixed_column"), setAside(typing));
      continue;
    }
    checkUsable(typing, coded.has(name));
    columns.push(typing.column);
    warnings.push(...typing.warnings);
  }
  if (columns.length === 0) {
    const why =
      warnings
        .slice(0, 3)
        .map(({ message }) => message)
        .join(" ") || "The options leave none.";
    throw new GemsError("bad_data", `The table has no usable column. ${why}`);
  }
  return { rows: source.rows, columns, warnings: [...fromReading(source, columns), ...warnings] };
}

function setAside({ column, reason }: Typing): Warning {
  const remedy = column.levels === null ? " To use it, list it in option columns." : "";
  return warning(
    "unusable_column",
    [column.name],
    `Column ${quote(column.name)} was set aside: it ${reason}.${remedy}`,
  );
}

function checkUsable({ column, reason }: Typing, coded: boolean): void {
  const { name, values, levels } = column;
  checkFinite(column);
  const count = levels?.length ?? (coded ? new Set(values.filter((value) => !Number.isNaN(value))).size : 0);
  const fault = levels === null ? tooManyLevels(count) : reason;
  if (fault === undefined) return;
  const remedy = count > LIMITS.levels ? "recode it" : "list it in option categorical of a regression";
  throw new GemsError(
    fault === tooManyLevels(count) ? "too_large" : "bad_data",
    `Column ${quote(name)} cannot be used: it ${fault}. Leave it out, or ${remedy}.`,
  );
}

/** The reader's warnings that bear on these columns, except those that typing has just worked out afresh. */
function fromReading(source: Source, columns: TypedColumn[]): Warning[] {
  const used = new Set(columns.map(({ name }) => name));
  return source.warnings
    .filter(({ code }) => code !== "suspect_code" && code !== "mixed_column")
    .filter(
      (note) =>
        note.columns.length === 0 || note.code === "duplicate_name" || note.columns.some((name) => used.has(name)),
    )
    .map(({ code, columns: names, message }) => warning(code, [...names], message));
}

/** Types the columns that a saved model knows, as the model has them. Absent ones are left out. */
export function tableForModel(source: Source, variables: readonly Variable[]): TypedTable {
  const notation = notationOf(source.names.length, source.cells);
  const position = new Map(source.names.map((name, j) => [name, j]));
  const columns: TypedColumn[] = [];
  const warnings: Warning[] = [];
  for (const { name, levels } of variables) {
    const j = position.get(name);
    if (j === undefined) continue;
    const typing = conformColumn(name, source.cells(j), notation, levels);
    checkFinite(typing.column);
    columns.push(typing.column);
    warnings.push(...typing.warnings);
  }
  if (columns.length === 0) {
    // The engine counts rows by its columns, so it needs one, under a name that the model lacks.
    let name = "(rows)";
    while (variables.some((variable) => variable.name === name)) name += "_";
    columns.push({ name, values: new Float64Array(source.rows).fill(Number.NaN), levels: null });
  }
  return { rows: source.rows, columns, warnings: [...fromReading(source, columns), ...warnings] };
}
