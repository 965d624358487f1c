// The one path from every accepted form of data to typed columns.

import { quote, warning } from "../check/messages.ts";
import type { Warning } from "../check/types.ts";
import { GemsError } from "../errors.ts";
import { withReading } from "./carried.ts";
import { checkFinite, conformColumn, inferColumn, type TypedColumn, type Typing, type Variable } from "./column.ts";
import { type Notation, notationOf } from "./decimal.ts";
import { exactLabels, readLabels, sortLevels } from "./labels.ts";
import { checkAbsent, listedColumn } from "./levels.ts";
import { LIMITS } from "./limits.ts";
import { isIdentifierName, tooManyLevels } from "./roles.ts";
import { type Selection, selectColumns } from "./select.ts";
import { type Cells, type Source, toSource } from "./source.ts";

export interface TypedTable {
  rows: number;
  columns: TypedColumn[];
  warnings: Warning[];
}

/** Types the chosen columns, and sets aside those that are no variables. */
export function tableForFit(data: unknown, selection: Selection): TypedTable & { source: Source } {
  const source = toSource(data);
  if (source.names.length === 0) throw new GemsError("bad_data", "The table has no columns: every row is empty.");
  const notation = notationOf(source.names.length, source.cells);
  const coded = new Set(selection.categorical);
  const lists = new Map(Object.entries(selection.levels ?? {}));
  const { response, cluster, exposure } = selection;
  const asked = new Set([
    ...(selection.columns ?? []),
    ...selection.named,
    ...coded,
    ...lists.keys(),
    response,
    exposure,
  ]);
  const columns: TypedColumn[] = [];
  const warnings: Warning[] = [];
  const afterwards: (() => Warning)[] = [];
  const typeColumn = (name: string, cells: Cells): Typing => {
    const list = lists.get(name);
    if (name === exposure) return exposureColumn(name, cells, notation);
    if (list === undefined) return inferColumn(name, cells, notation, source.codebook?.get(name), coded.has(name));
    const [column, absent] = listedColumn(name, cells, list);
    if (absent.length > 0) afterwards.push(() => checkAbsent(column, absent, list, columns));
    return { column, warnings: [], reason: tooManyLevels(list.length - absent.length) };
  };
  for (const j of selectColumns(source.names, selection)) {
    const name = source.names[j];
    if (name === cluster) {
      columns.push(groupColumn(source, name));
      continue;
    }
    const typing = typeColumn(name, source.cells(j));
    if (typing.reason && !asked.has(name)) {
      warnings.push(...typing.warnings.filter(({ code }) => code === "mixed_column"), setAside(typing));
      continue;
    }
    checkUsable(typing, coded.has(name));
    columns.push(typing.column);
    warnings.push(...typing.warnings);
  }
  warnings.push(...afterwards.map((check) => check()));
  if (columns.length === 0) {
    const why =
      warnings
        .slice(0, 3)
        .map(({ message }) => message)
        .join(" ") || "The options leave none.";
    throw new GemsError("bad_data", `The table has no usable column. ${why}`);
  }
  return { source, rows: source.rows, columns, warnings: withReading(source, columns, warnings) };
}

/** A column that says which rows belong together. It may hold identifiers, so its levels have no limit. */
export function groupColumn(source: Source, name: string): TypedColumn {
  const cells = source.cells(source.names.indexOf(name));
  const literal = source.codebook?.get(name)?.literal;
  const labels = readLabels(name, cells, literal);
  // Case may be all that tells two identifiers apart, but a few groups are labels like any others.
  return {
    name,
    ...sortLevels(
      labels.merged && (labels.levels.length > 10 || isIdentifierName(name)) ? exactLabels(cells, literal) : labels,
    ),
  };
}

function exposureColumn(name: string, cells: Cells, notation: Notation): Typing {
  const typing = inferColumn(name, cells, notation);
  if (typing.column.levels === null) return typing;
  throw new GemsError(
    "bad_data",
    `Option exposure names column ${quote(name)}, which holds text. Name a column of positive numbers.`,
  );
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

/** Types the columns that a saved model knows, as the model has them. Absent ones are left out. */
export function tableForModel(source: Source, variables: readonly Variable[]): TypedTable {
  const notation = notationOf(source.names.length, source.cells);
  const position = new Map(source.names.map((name, j) => [name, j]));
  const columns: TypedColumn[] = [];
  const warnings: Warning[] = [];
  for (const variable of variables) {
    const j = position.get(variable.name);
    if (j === undefined) continue;
    const typing = conformColumn(variable, source.cells(j), notation, source.codebook?.get(variable.name));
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
  return { rows: source.rows, columns, warnings: withReading(source, columns, warnings) };
}
