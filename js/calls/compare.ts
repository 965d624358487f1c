import { quote, suggest } from "../check/messages.ts";
import { checkOptions, isText, type Rules } from "../check/rules.ts";
import type { Pool } from "../engine/pool.ts";
import { GemsError } from "../errors.ts";
import { groupColumn } from "../table/index.ts";
import type { Data } from "../table/types.ts";
import type { CompareOptions, Comparison } from "./compare.types.ts";
import type { Network } from "./ggm.types.ts";
import { readKind, resampleRules, resamplesRule, runStudy } from "./resample.ts";
import { withTable } from "./saved.ts";

const compareRules: Rules<CompareOptions> = {
  by: [isText, "the name of a column"],
  resamples: resamplesRule(1),
  ...resampleRules,
};

export async function compareNetworks(
  pool: Pool,
  network: Network,
  data: Data,
  given: CompareOptions,
): Promise<Comparison> {
  const options = checkOptions<CompareOptions>("compare", given, compareRules);
  const { by, resamples = 1000 } = options;
  if (by === undefined) {
    throw new GemsError(
      "bad_option",
      "compare needs option by: the name of the column that tells the two groups apart.",
    );
  }
  options.signal?.throwIfAborted();
  const saved = readKind("compare", network, "network", "Fit one to both groups together with ggm.");
  const { field } = saved;
  const comparison = await withTable(pool, saved, data, (nodes, source) => {
    if (!source.names.includes(by)) {
      throw new GemsError(
        "unknown_column",
        `Option by names ${quote(by)}, which is not a column. ${suggest(by, source.names)}`,
      );
    }
    const table = { ...nodes, columns: [...nodes.columns, groupColumn(source, by)] };
    const design = { kind: "compare", resamples } as const;
    return runStudy<Comparison, "compare">(pool, { phase: "compare", total: resamples, design, field, table }, options);
  });

  // Go never sees the options that choose and type the columns.
  const { levels } = (field as { network: Network }).network.options;
  for (const { options, nodes } of comparison.networks) {
    options.columns = nodes.map(({ name }) => name);
    if (levels) options.levels = Object.fromEntries(Object.entries(levels).filter(([name]) => name !== by));
  }
  return comparison;
}
