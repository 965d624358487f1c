import { names, seedRule } from "../check/common.ts";
import { checkOptions, isText, oneOf, type Rule, type Rules, trueOrFalse, whole } from "../check/rules.ts";
import type { Pool } from "../engine/pool.ts";
import { GemsError } from "../errors.ts";
import { tidy } from "../table/cells.ts";
import type { Data } from "../table/types.ts";
import { fit, fitRules } from "./fit.ts";
import type { GlmOptions, Regression } from "./glm.types.ts";

const column: Rule = [isText, "the name of a column"];

const glmRules: Rules<GlmOptions> = {
  response: column,
  family: oneOf("binomial", "gaussian", "poisson", "ordinal", "multinomial", "negbin"),
  event: [
    (value) => isText(value) || typeof value === "boolean" || Number.isFinite(value),
    'one of the two values of the response, such as "died" or 1',
  ],
  exposure: column,
  cluster: column,
  shrink: trueOrFalse,
  categorical: names,
  keep: names,
  select: trueOrFalse,
  method: oneOf("gems", "forest", "imputation"),
  draws: whole(1, 10_000),
  seed: seedRule,
  ...fitRules,
};

export async function fitRegression(pool: Pool, data: Data, given: GlmOptions): Promise<Regression> {
  const options = checkOptions<GlmOptions>("glm", given, glmRules);
  const { response, keep = [], categorical, exposure, cluster } = options;
  if (response === undefined) {
    throw new GemsError("bad_option", 'glm needs the option response: the column to explain, as in { response: "y" }.');
  }
  if (options.event !== undefined) options.event = tidy(String(options.event));
  return fit<Regression>(pool, "glm", data, options, { named: [...keep], response, categorical, exposure, cluster });
}
