import type { Network, Regression } from "gems-wasm";
import { count, mention, whole } from "./format.ts";

export function headline(result: Network | Regression): string {
  if (result.kind === "ggm") {
    const links = result.edges.length === 0 ? "No clear links" : count(result.edges.length, "link");
    return `${links} among ${count(result.nodes.length, "variable")}`;
  }
  const outcome = `“${mention(result.options.response)}”`;
  const [kept, all] = [result.selected.length, result.forest.nodes.length];
  if (!result.options.select) return `How ${outcome} varies with ${count(kept, "predictor")}`;
  if (kept === 0) return `No column clearly predicts ${outcome}`;
  return `${whole(kept)} of ${count(all, "column")} ${kept === 1 ? "helps" : "help"} to predict ${outcome}`;
}

export function howToRead(result: Network | Regression): string {
  if ((result.kind === "ggm" ? result.edges : result.selected).length === 0) {
    return "Nothing stood out from chance, which does not show that nothing is there: weak relations take more rows to find.";
  }
  if (result.kind === "ggm") {
    return "A line joins two variables that stay related when all the others are held fixed: the thicker it is the stronger the relation, and it is dashed if one falls as the other rises.";
  }
  const outcome = `“${mention(result.options.response)}”`;
  const fixed = "when the other predictors are held fixed";
  if (result.family === "gaussian")
    return `Each estimate is the change in ${outcome} that goes with one more unit of a predictor, or with a category instead of the baseline, ${fixed}.`;
  const measure =
    result.family === "binomial"
      ? `odds that ${outcome} is ${mention(result.event ?? "")}`
      : `expected count of ${outcome}`;
  return `A ratio above 1 means that a predictor goes with ${result.family === "binomial" ? "" : "a "}higher ${measure}, and below 1 with lower, ${fixed}.`;
}

export function assumptions(result: Network | Regression): string {
  const atRandom =
    "This assumes that values are missing at random (a gap may depend on what was recorded, but not on the lost value itself)";
  if (result.kind === "ggm") {
    const shape = result.options.transform === "rank" ? "rise or fall steadily" : "are roughly linear";
    return `${atRandom} and that relations ${shape}; a link is not proof of a cause.`;
  }
  return result.options.select && result.selected.length > 0
    ? `${atRandom}; p-values and intervals ignore the selection, so they look surer than they are.`
    : `${atRandom} and that the model has the right form.`;
}

export function methodSummary({ criterion, options, converged, trace, logLikelihood }: Network | Regression): string {
  const name = criterion.name === "ebic" ? `Extended BIC (gamma ${options.gamma})` : criterion.name.toUpperCase();
  const figure = (value: number) => value.toLocaleString("en", { maximumFractionDigits: 1 }).replace("-", "−");
  const ending = `${converged ? "Converged" : "Stopped at a limit"} after ${count(trace.at(-1)?.iteration ?? 0, "iteration")}`;
  return `${ending}. ${name}: ${figure(criterion.value)}. Log-likelihood: ${figure(logLikelihood)}.`;
}
