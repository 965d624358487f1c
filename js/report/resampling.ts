// The tables of case-dropping, comparison and validation, which the command line prints too.

import type { CaseDropBootstrap, CaseDropPoint } from "../calls/bootstrap.types.ts";
import type { Comparison, EdgeDifference } from "../calls/compare.types.ts";
import type { Validation } from "../calls/validate.types.ts";
import { CASE_MEASURES } from "../present/check.ts";
import { foldsName, MEASURE_NAMES, validationMeasures } from "../present/models.ts";
import { type Labels, labelOf } from "../present/names.ts";
import { count, formatCorrelation, formatFixed, formatP, formatShare, pEquals, whole } from "../present/numbers.ts";
import { type Block, type Column, sentences, type Table, table } from "./blocks.ts";

export function caseDropTable({ curve, stability }: CaseDropBootstrap): Table {
  const columns = CASE_MEASURES.map(
    (measure): Column<CaseDropPoint> => [MEASURE_NAMES[measure], (point) => formatCorrelation(point[measure].mean)],
  );
  const made = table<CaseDropPoint>(
    "Mean correlation with the full result as rows are dropped",
    curve,
    1,
    [["Rows dropped", (point) => formatShare(point.dropped)], ...columns],
    "The CS coefficient is the largest share dropped at which 95% of the correlations are 0.7 or more.",
    "It should be at least 0.25, and preferably 0.5.",
  );
  made.rows.push(["CS coefficient", ...CASE_MEASURES.map((measure) => formatFixed(stability[measure], 2))]);
  return made;
}

export function comparisonBlocks(comparison: Comparison, labels?: Labels): Block[] {
  const { by, groups, networks, structure, globalStrength, edges } = comparison;
  const names = groups.map((group) => `${labelOf(by, labels)} = ${group}`);
  const [first, second] = networks.map(
    (each, i) => `${count(each.edges.length, "edge")} for ${names[i]} (${count(each.n, "row")})`,
  );
  const paragraph = sentences(
    `The groups’ networks had ${first} and ${second}.`,
    `The largest difference in an edge was ${formatCorrelation(structure.statistic)} (${pEquals(structure.pValue)}).`,
    `Global strength was ${globalStrength.values.map(formatCorrelation).join(" and ")}, a difference of ${formatCorrelation(globalStrength.statistic)} (${pEquals(globalStrength.pValue)}).`,
  );
  const differences = table<EdgeDifference>(
    "Partial correlations in the two groups",
    edges,
    2,
    [
      ["Variable", (edge) => labelOf(edge.source, labels)],
      ["Linked to", (edge) => labelOf(edge.target, labels)],
      [names[0], (edge) => formatCorrelation(edge.weights[0])],
      [names[1], (edge) => formatCorrelation(edge.weights[1])],
      ["Difference", (edge) => formatCorrelation(edge.difference)],
      ["Adjusted p", (edge) => formatP(edge.pValue)],
    ],
    `P-values come from ${count(comparison.resamples - comparison.failed, "permutation")}, and are adjusted for all pairs of variables.`,
  );
  return edges.length > 0 ? [{ paragraph }, differences] : [{ paragraph }];
}

export function validationTable(validation: Validation, outcome: string): Table {
  return {
    caption: `Held-out prediction of ${outcome}`,
    head: ["Measure", "Value"],
    rows: validationMeasures(validation),
    textColumns: 1,
    note: `From ${foldsName(validation)} of ${whole(validation.n)} rows, with the whole analysis repeated in each fold.`,
  };
}
