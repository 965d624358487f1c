import type { Pool } from "./engine/pool.ts";
import { send } from "./engine/request.ts";
import { GemsError } from "./errors.ts";
import { ggmRules, glmRules } from "./options.ts";
import { checkOptions } from "./rules.ts";
import { tableForFit } from "./table/index.ts";
import type { Data, FitOptions, GgmOptions, GlmOptions, Network, Regression } from "./types.ts";

export async function fitNetwork(pool: Pool, data: Data, given?: GgmOptions): Promise<Network> {
  const options = checkOptions<GgmOptions>("ggm", given, ggmRules);
  const named = [options.graph ?? [], options.keep ?? [], options.forbid ?? []].flat(2);
  return fit<Network>(pool, "ggm", data, options, { named });
}

export async function fitRegression(pool: Pool, data: Data, given: GlmOptions): Promise<Regression> {
  const options = checkOptions<GlmOptions>("glm", given, glmRules);
  const { response, keep = [], categorical } = options;
  if (response === undefined) {
    throw new GemsError("bad_option", 'glm needs the option response: the column to explain, as in { response: "y" }.');
  }
  return fit<Regression>(pool, "glm", data, options, { named: [...keep], response, categorical });
}

async function fit<Result extends Network | Regression>(
  pool: Pool,
  op: Result["kind"],
  data: Data,
  { columns, exclude, signal, onProgress, ...options }: FitOptions,
  roles: { named: string[]; response?: string; categorical?: readonly string[] },
): Promise<Result> {
  signal?.throwIfAborted();
  const table = tableForFit(data, { columns, exclude, ...roles });
  const required = columns && table.columns.map(({ name }) => name);
  const { result } = await send<Result>(pool.main, { op, options, required }, table, { signal, onProgress });
  if (columns) result.options.columns = columns;
  if (exclude) result.options.exclude = exclude;
  result.warnings = [...table.warnings, ...result.warnings];
  return result;
}
