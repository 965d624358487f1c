import type { Network, Regression } from "gems-wasm";
import { count, mention, modelName, orderName, whole } from "./format.ts";

export function headline(result: Network | Regression): string {
  if (result.kind === "ggm") {
    const links = result.edges.length === 0 ? "No clear links" : count(result.edges.length, "link");
    return `${links} among ${count(result.nodes.length, "variable")}`;
  }
  const outcome = `“${mention(result.options.response)}”`;
  const { select, keep } = result.options;
  if (!select) return `How ${outcome} varies with ${count(result.selected.length, "predictor")}`;
  // A predictor that had to stay has not been shown to help.
  const [found, all] = [result.selected, result.forest.nodes].map(({ length }) => length - keep.length);
  const beside = keep.length > 0 ? `, beside ${whole(keep.length)} always kept` : "";
  if (found === 0) return `No column clearly predicts ${outcome}${beside}`;
  return `${whole(found)} of ${count(all, "column")} ${found === 1 ? "helps" : "help"} to predict ${outcome}${beside}`;
}

export function reportTitle(result: Network | Regression): string {
  if (result.kind === "ggm") return `A network of ${count(result.nodes.length, "variable")}`;
  return `${modelName(result)} of ${result.options.response}`;
}

function measureOf(fit: Regression): string {
  const { response, exposure } = fit.options;
  const outcome = `“${mention(response)}”`;
  if (fit.family === "binomial") return `higher odds that ${outcome} is ${mention(fit.event ?? "")}`;
  if (fit.family === "ordinal") return `higher grades of ${outcome} (${mention(orderName(fit) ?? "", 160)})`;
  if (fit.family === "multinomial")
    return `higher odds that ${outcome} is the class in brackets and not ${mention(fit.reference ?? "")}`;
  return exposure
    ? `a higher rate of ${outcome} for its “${mention(exposure)}”`
    : `a higher expected count of ${outcome}`;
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
  return `A ratio above 1 means that a predictor goes with ${measureOf(result)}, and below 1 with lower, ${fixed}.`;
}

const SHAPES = {
  none: "relations are roughly linear",
  rank: "relations rise or fall steadily",
  latent: "each value stands for a step on a hidden normal scale",
};

export function assumptions(result: Network | Regression): string {
  const atRandom =
    "This assumes that values are missing at random (a gap may depend on what was recorded, but not on the lost value itself)";
  const { shrink } = result.options;
  if (result.kind === "ggm") {
    const weak = shrink
      ? " The links are shrunk toward zero, and the weakest may be chance: they have passed no test."
      : "";
    return `${atRandom} and that ${SHAPES[result.options.transform]}; a link is not proof of a cause.${weak}`;
  }
  const shrunk = shrink ? " The effects are shrunk toward none." : "";
  return result.options.select && result.selected.length > 0
    ? `${atRandom}; p-values and intervals ignore the selection, so they look surer than they are.${shrunk}`
    : `${atRandom} and that the model has the right form.${shrunk}`;
}

export function methodSummary({ criterion, options, converged, trace, logLikelihood }: Network | Regression): string {
  const name = criterion.name === "ebic" ? `Extended BIC (gamma ${options.gamma})` : criterion.name.toUpperCase();
  const figure = (value: number) => value.toLocaleString("en", { maximumFractionDigits: 1 }).replace("-", "−");
  const ending = `${converged ? "Converged" : "Stopped at a limit"} after ${count(trace.at(-1)?.iteration ?? 0, "iteration")}`;
  return `${ending}. ${options.shrink ? "Penalised criterion" : name}: ${figure(criterion.value)}. Log-likelihood: ${figure(logLikelihood)}.`;
}
