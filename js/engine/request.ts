import { type ErrorCode, GemsError } from "../errors.ts";
import type { Variable } from "../table/column.ts";
import type { TypedTable } from "../table/index.ts";
import type { Control, Lane } from "./lane.ts";

/** Which study of package resample a request belongs to. */
export interface Design {
  id: number;
  kind: "bootstrap" | "cases" | "compare" | "validate";
  resamples?: number;
  folds?: number;
  repeats?: number;
}

/** A request without its table. The fields are those of `request` in wasm/internal/bridge. */
export interface Request {
  op: "ggm" | "glm" | "predict" | "impute" | "resample" | "summarise";
  options?: object;
  required?: readonly string[];
  network?: object;
  regression?: object;
  draws?: number;
  refit?: boolean;
  seed?: number;
  study?: Design | Pick<Design, "id">;
  resample?: number;
  replicates?: unknown[];
}

const header = ({ name, levels, order }: Variable) => ({ name, levels, order });

/** Sends a request with a copy of a table, and resolves to Go's result and the numbers that go with it. */
export async function send<Result>(
  lane: Lane,
  request: Request,
  { rows, columns }: Pick<TypedTable, "rows" | "columns">,
  control: Control,
): Promise<{ result: Result; values: Float64Array }> {
  const values = new Float64Array(rows * columns.length);
  for (const [j, column] of columns.entries()) values.set(column.values, j * rows);
  const json = JSON.stringify({ ...request, rows, columns: columns.map(header) });
  const reply = await lane.run({ json, values }, control);
  const { result, error }: { result: Result; error?: { code: ErrorCode; message: string } } = JSON.parse(reply.json);
  if (error) throw new GemsError(error.code, error.message);
  return { result, values: reply.values };
}
