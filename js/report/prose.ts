// The sentences and references that both models' reports share.

import type { Network } from "../calls/ggm.types.ts";
import type { Regression } from "../calls/glm.types.ts";
import type { Resampled } from "../calls/resample.types.ts";
import { type Labels, labelOf } from "../present/names.ts";
import { count, formatFixed, formatShare, whole } from "../present/numbers.ts";
import type { Maybe } from "./blocks.ts";

const REFERENCES = {
  "Epskamp et al., 2018":
    "Epskamp, S., Borsboom, D., and Fried, E. I. (2018). Estimating psychological networks and their accuracy: A tutorial paper. Behavior Research Methods, 50(1), 195–212.",
  "van Borkulo et al., 2023":
    "van Borkulo, C. D., van Bork, R., Boschloo, L., Kossakowski, J. J., Tio, P., Schoevers, R. A., Borsboom, D., and Waldorp, L. J. (2023). Comparing network structures on three aspects: A permutation test. Psychological Methods, 28(6), 1273–1285.",
  "Xu et al., 2021":
    "Xu, P.-F., Shang, L.-X., Tang, M.-L., Shan, N., and Tian, G. (2021). A generalized EMS algorithm for model selection with incomplete data. arXiv 2106.10983.",
};

export function referencesIn(text: string): string[] {
  return Object.entries(REFERENCES).flatMap(([citation, reference]) => (text.includes(citation) ? [reference] : []));
}

/** "a, b and c". */
export function listed(items: readonly string[]): string {
  return items.length < 2 ? items.join("") : `${items.slice(0, -1).join(", ")} and ${items.at(-1)}`;
}

export function withShare(part: number, total: number): string {
  return part === 0 ? "0" : `${whole(part)} (${formatShare(part / total)})`;
}

/** How much is missing, and where most. It is empty for complete data. */
export function holes(
  columns: { name: string; missing: number }[],
  rows: number,
  noun: string,
  labels?: Labels,
): string {
  const gappy = columns.filter(({ missing }) => missing > 0);
  if (gappy.length === 0) return "";
  const total = gappy.reduce((sum, { missing }) => sum + missing, 0);
  const worst = gappy.reduce((a, b) => (b.missing > a.missing ? b : a));
  const cells = rows * columns.length;
  const where = gappy.length === 1 ? "all in" : `in ${count(gappy.length, noun)} and most often in`;
  return `Of the ${noun}s’ ${whole(cells)} values, ${withShare(total, cells)} ${total === 1 ? "was" : "were"} missing, ${where} ${labelOf(worst.name, labels)} (${formatShare(worst.missing / rows)} of rows).`;
}

export function criterionName({ criterion, options }: Network | Regression): string {
  if (criterion.name === "aic") return "Akaike’s information criterion (AIC)";
  return criterion.name === "ebic" && options.gamma > 0
    ? `the extended Bayesian information criterion (EBIC, γ = ${options.gamma})`
    : "the Bayesian information criterion (BIC)";
}

export function fitFigures({ criterion, options, logLikelihood }: Network | Regression): string {
  // Under shrinkage the criterion holds penalties, so it is not the one that a reader knows by its name.
  if (options.shrink) return `The log-likelihood was ${formatFixed(logLikelihood, 1)}.`;
  const name = criterion.name === "ebic" && options.gamma === 0 ? "BIC" : criterion.name.toUpperCase();
  return `The log-likelihood was ${formatFixed(logLikelihood, 1)} and the ${name} ${formatFixed(criterion.value, 1)}.`;
}

/** The seed of a resampling, and what it lost. */
export function runNote({ seed, failed }: Resampled): string {
  return `(seed ${seed}${failed > 0 ? `; ${whole(failed)} could not be fitted and ${failed === 1 ? "was" : "were"} left out` : ""})`;
}

export function closing(result: Network | Regression): Maybe[] {
  const { version } = result;
  return [
    !result.converged && "The fit stopped at a limit before it converged.",
    `The analysis used gems-wasm${version ? ` ${version}` : ""}, which builds on the GEMS algorithm (Xu et al., 2021).`,
  ];
}
