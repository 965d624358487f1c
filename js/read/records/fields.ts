// The values of JSON and Parquet as the fields of a file.

import { dateText } from "../../table/dates.ts";
import type { Field } from "../grid.ts";

export function toField(value: unknown): Field {
  if (value === null || value === undefined || Number.isNaN(value)) return "";
  if (typeof value === "number" || typeof value === "string") return value;
  if (typeof value === "boolean") return value ? "TRUE" : "FALSE";
  // As text, a long identifier keeps its digits.
  if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  // Typing sets a column of lists or objects aside by this label.
  return value instanceof Date ? toField(dateText(value.getTime())) : "[object]";
}
