import { checkOptions, isListOf, isText, oneOf, type Rule, type Rules, trueOrFalse } from "../check/rules.ts";
import type { Pool } from "../engine/pool.ts";
import type { Data } from "../table/types.ts";
import { fit, fitRules } from "./fit.ts";
import type { GgmOptions, Network } from "./ggm.types.ts";

const pairs: Rule = [
  (value) => isListOf(value, (pair) => isListOf(pair, isText) && pair.length === 2),
  'an array of pairs of column names, such as [["age", "dose"]]',
];

const ggmRules: Rules<GgmOptions> = {
  search: oneOf("refine", "path", "exhaustive"),
  method: oneOf("gems", "missglasso", "mglasso"),
  graph: pairs,
  keep: pairs,
  forbid: pairs,
  transform: oneOf("none", "rank", "latent"),
  shrink: trueOrFalse,
  ...fitRules,
};

export async function fitNetwork(pool: Pool, data: Data, given?: GgmOptions): Promise<Network> {
  const options = checkOptions<GgmOptions>("ggm", given, ggmRules);
  const named = [options.graph ?? [], options.keep ?? [], options.forbid ?? []].flat(2);
  const withScored = { ...options, scored: Object.keys(options.levels ?? {}) };
  return fit<Network>(pool, "ggm", data, withScored, { named });
}
