// What each check of a result found, in words.

import type { CaseDropBootstrap, Comparison, Network, NetworkBootstrap, Validation } from "gems-wasm";
import type { Findings } from "../state/analysis.ts";
import { candidates, terms } from "../state/findings.ts";
import {
  count,
  foldsName,
  formatCorrelation,
  formatFixed,
  formatNumber,
  formatShare,
  isIntercept,
  type Labels,
  labelOf,
  listNames,
  meanEdges,
  mention,
  pEquals,
  whole,
} from "./format.ts";

const MOST_NAMED = 5;

function selectionVerdict(answer: Findings, tries: string): string {
  const all = candidates(answer);
  const selected = all.filter((candidate) => candidate.selected);
  const firm = selected.filter((candidate) => candidate.inclusion >= 0.9).length;
  const weak = selected.filter((candidate) => candidate.inclusion < 0.5).length;
  const missed = all
    .filter((candidate) => !candidate.selected && candidate.inclusion >= 0.5)
    .sort((a, b) => b.inclusion - a.inclusion)
    .map(
      ({ names, inclusion }) => `${names.map((name) => mention(name, 32)).join(" with ")} (${formatShare(inclusion)})`,
    );
  const more = missed.length > MOST_NAMED ? ` and ${whole(missed.length - MOST_NAMED)} more` : "";
  const noun = answer.result.kind === "ggm" ? "link" : "predictor";
  const some = (number: number) => (number === 0 ? "none" : whole(number));
  return [
    selected.length > 0 &&
      `Of ${count(selected.length, noun)}, ${some(firm)} came back in at least 90% of ${tries}, and ${some(weak)} in fewer than half.`,
    missed.length > 0
      ? `Not in the answer, yet selected at least half the time: ${missed.slice(0, MOST_NAMED).join(", ")}${more}.`
      : `No ${selected.length > 0 ? "other " : ""}${noun} was selected in even half of the resamples.`,
  ]
    .filter(Boolean)
    .join(" ");
}

function isSteady({ low, high }: { low?: number | null; high?: number | null }): boolean {
  return (low ?? 0) > 0 || (high ?? 0) < 0;
}

/** With nothing to select, what can vary is the estimates. */
function signVerdict(answer: Findings, tries: string): string {
  const all = terms(answer).filter((term) => !isIntercept(term));
  const steady = all.filter(isSteady).length;
  return `Every predictor was kept, so coming back is no sign of support. Of ${count(all.length, "effect")}, ${steady === 0 ? "none" : whole(steady)} pointed the same way throughout the middle 95% of ${tries}.`;
}

/** Shrinkage links most pairs in most resamples, so that coming back would flatter a link. */
function shrunkenVerdict({ edges }: Network, stability: NetworkBootstrap, tries: string): string {
  const steady = stability.edges.filter((link) => link.estimate !== 0 && isSteady(link)).length;
  return `Of ${count(edges.length, "link")}, ${steady === 0 ? "none" : whole(steady)} kept the same sign throughout the middle 95% of ${tries}. A resample had ${whole(meanEdges(stability))} links on average, so merely coming back says little.`;
}

export function stabilityVerdict(answer: Findings, stability: NonNullable<Findings["stability"]>): string {
  const { resamples, failed } = stability;
  const { result } = answer;
  const tries = count(resamples - failed, "resample");
  const failures = failed > 0 ? ` ${count(failed, "resample")} of ${whole(resamples)} could not be fitted.` : "";
  if (result.kind === "ggm" && result.options.shrink && "edges" in stability) {
    return shrunkenVerdict(result, stability, tries) + failures;
  }
  if (result.kind === "glm" && candidates(answer).length === 0) return signVerdict(answer, tries) + failures;
  const kept = result.kind === "glm" ? result.options.keep : [];
  const forced = kept.length > 0 ? ` Always kept, and so not counted: ${listNames(kept)}.` : "";
  return selectionVerdict(answer, tries) + forced + failures;
}

export function centralityVerdict({ nodes }: Network): string {
  const leaders = nodes.filter((node) => node.degree > 0).sort((a, b) => b.strength - a.strength);
  const named = leaders
    .slice(0, 3)
    .map(({ name, strength }) => `${mention(name, 32)} (${formatCorrelation(strength)})`);
  return `The greatest strength, the sum of the sizes of a variable’s links, is that of ${named.join(", then ")}. Small differences may be chance.`;
}

/** The limits are those of Epskamp, Borsboom and Fried (2018). */
export function casesVerdict({ stability }: CaseDropBootstrap): string {
  const grade = (value: number) => {
    const words = value >= 0.5 ? "stable" : value >= 0.25 ? "only fairly stable" : "too unstable to interpret";
    return `${words} (CS coefficient ${formatFixed(value, 2)})`;
  };
  return `The order of strength is ${grade(stability.strength)}, and that of expected influence ${grade(stability.expectedInfluence)}. The coefficient should be at least 0.25, and preferably 0.5.`;
}

export function groupName({ by, groups }: Comparison, k: number, labels?: Labels): string {
  return `${labelOf(by, labels)} = ${groups[k]}`;
}

const LEVEL = 0.05;

export function comparisonVerdict({ groups, structure, globalStrength, edges, resamples, failed }: Comparison): string {
  const both = groups.map((group) => `“${mention(group, 32)}”`).join(" and ");
  const differing = edges
    .filter(({ pValue }) => pValue <= LEVEL)
    .map(({ source, target }) => `${source} with ${target}`);
  const sums = globalStrength.values.map(formatCorrelation).join(" and ");
  const shuffles = resamples - failed;
  return [
    structure.pValue <= LEVEL
      ? `The networks of ${both} differ in at least one link (${pEquals(structure.pValue)}).`
      : `No link differs between ${both} by more than chance could give (${pEquals(structure.pValue)}), which does not show that they are the same.`,
    differing.length > 0 &&
      `Allowing for all pairs, the difference is significant for ${listNames(differing, MOST_NAMED)}.`,
    `The sizes of their links add up to ${sums} (${pEquals(globalStrength.pValue)}).`,
    Math.min(structure.pValue, globalStrength.pValue) * (shuffles + 1) < 1.5 &&
      `With ${count(shuffles, "shuffle")}, no p-value can be lower than ${formatCorrelation(1 / (shuffles + 1))}.`,
  ]
    .filter(Boolean)
    .join(" ");
}

export function validationVerdict(validation: Validation): string {
  const { family, auc, r2 = 0, rmse = 0, logLoss, nullLogLoss } = validation;
  const ranked =
    family === "binomial" ? "a row with the event above one without" : "two rows of different levels rightly";
  const found =
    auc === undefined
      ? `predicted ${formatShare(Math.max(0, r2))} of the outcome’s variance, with a typical error of ${formatNumber(rmse)}`
      : `ranked ${ranked} ${formatShare(auc)} of the time, where a guess would 50%`;
  const useless = logLoss >= nullLogLoss ? " That is no better than a model with no predictors." : "";
  return `In ${foldsName(validation)}, on rows that it had not seen, the model ${found}.${useless}`;
}
