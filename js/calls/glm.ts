import { names, seedRule } from "../check/common.ts";
import { checkOptions, isText, oneOf, type Rules, trueOrFalse, whole } from "../check/rules.ts";
import type { Pool } from "../engine/pool.ts";
import { GemsError } from "../errors.ts";
import type { Data } from "../table/types.ts";
import { fit, fitRules } from "./fit.ts";
import type { GlmOptions, Regression } from "./glm.types.ts";

const glmRules: Rules<GlmOptions> = {
  response: [isText, "the name of a column"],
  family: oneOf("binomial", "gaussian", "poisson"),
  categorical: names,
  keep: names,
  select: trueOrFalse,
  method: oneOf("gems", "imputation"),
  draws: whole(1, 10_000),
  seed: seedRule,
  ...fitRules,
};

export async function fitRegression(pool: Pool, data: Data, given: GlmOptions): Promise<Regression> {
  const options = checkOptions<GlmOptions>("glm", given, glmRules);
  const { response, keep = [], categorical } = options;
  if (response === undefined) {
    throw new GemsError("bad_option", 'glm needs the option response: the column to explain, as in { response: "y" }.');
  }
  return fit<Regression>(pool, "glm", data, options, { named: [...keep], response, categorical });
}
