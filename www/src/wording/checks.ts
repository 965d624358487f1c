// What each check of a result found, in words.

import type { Network } from "gems-wasm";
import type { Findings } from "../state/analysis.ts";
import { candidates, terms } from "../state/findings.ts";
import { count, formatCorrelation, formatShare, isIntercept, listNames, mention, whole } from "./format.ts";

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

/** With nothing to select, what can vary is the estimates. */
function signVerdict(answer: Findings, tries: string): string {
  const all = terms(answer).filter((term) => !isIntercept(term));
  const steady = all.filter(({ low, high }) => (low ?? 0) > 0 || (high ?? 0) < 0).length;
  return `Every predictor was kept, so coming back is no sign of support. Of ${count(all.length, "effect")}, ${steady === 0 ? "none" : whole(steady)} pointed the same way throughout the middle 95% of ${tries}.`;
}

export function stabilityVerdict(answer: Findings, { resamples, failed }: NonNullable<Findings["stability"]>): string {
  const { result } = answer;
  const tries = count(resamples - failed, "resample");
  const failures = failed > 0 ? ` ${count(failed, "resample")} of ${whole(resamples)} could not be fitted.` : "";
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
