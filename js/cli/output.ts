// Each call's answer as a readable text and as a table for CSV.

import type {
  CaseDropBootstrap,
  Interval,
  NetworkBootstrap,
  RegressionBootstrap,
  Stability,
} from "../calls/bootstrap.types.ts";
import type { Comparison } from "../calls/compare.types.ts";
import type { Network, NetworkEdge } from "../calls/ggm.types.ts";
import type { Coefficient, Regression, Term } from "../calls/glm.types.ts";
import type { Validation } from "../calls/validate.types.ts";
import { plural, some } from "../check/messages.ts";
import { CASE_MEASURES } from "../present/check.ts";
import { isFixed, modelName, orderName, outcomeName, rangeNote, ratioName } from "../present/models.ts";
import { count, formatCorrelation, formatNumber, formatP, formatRange, formatShare } from "../present/numbers.ts";
import { formatEffect, isForced, isIntercept, referenceNote, termName } from "../present/terms.ts";
import { type Block, type Column, table } from "../report/blocks.ts";
import { orderNotes } from "../report/network-results.ts";
import { caseDropTable, comparisonBlocks, validationTable } from "../report/resampling.ts";
import type { Row } from "../table/types.ts";

export interface Output {
  /** Absent where the rows themselves are the answer. */
  text?: Block[];
  columns: string[];
  rows: readonly object[];
}

function summary({ criterion, logLikelihood, converged, options }: Network | Regression): string {
  const ending = converged ? "" : "; not converged";
  return `${options.shrink ? "Penalised criterion" : criterion.name.toUpperCase()} ${criterion.value.toFixed(2)}, log-likelihood ${logLikelihood.toFixed(2)}${ending}`;
}

const ENDS: Column<{ source: string; target: string }>[] = [
  ["Source", (edge) => edge.source],
  ["Target", (edge) => edge.target],
];

export function ofNetwork(network: Network): Output {
  const { nodes, edges, n } = network;
  const title = `Network of ${plural(nodes.length, "variable")} and ${plural(edges.length, "edge")}, from ${plural(n, "row")}`;
  const weights: Column<NetworkEdge> = ["Partial correlation", (edge) => formatCorrelation(edge.partialCorrelation)];
  const orders = orderNotes(nodes);
  const alone = nodes.filter(({ degree }) => degree === 0).map(({ name }) => name);
  return {
    text: [
      { list: [title, summary(network)] },
      ...(edges.length > 0 ? [table("", edges, 2, [...ENDS, weights])] : []),
      ...(orders.length > 0 ? [{ list: orders }] : []),
      ...(alone.length > 0 ? [{ paragraph: `Without edges: ${some(alone, 20)}` }] : []),
    ],
    columns: ["source", "target", "partialCorrelation", "precision"],
    rows: edges,
  };
}

/** Gives each row of a regression's table the columns that say what its figures are of. */
function withOutcome(fit: Regression, columns: string[], terms: readonly object[]): Omit<Output, "text"> {
  const { event, reference } = fit;
  const added: Record<string, string[]> = {
    binomial: ["event", "reference"],
    multinomial: ["outcome", "reference"],
    ordinal: ["order"],
  };
  return {
    columns: ["term", "variable", "level", ...columns, ...(added[fit.family] ?? [])],
    rows: terms.map((term) => ({ ...term, event, reference, order: orderName(fit) })),
  };
}

function target(fit: Regression): string {
  const order = orderName(fit);
  return outcomeName(fit) + (order ? ` (${order})` : "");
}

function nameOf(fit: Regression, term: Term): string {
  return isIntercept(term) && orderName(fit) ? `Threshold ${term.term}` : termName(term);
}

const figure = (value: number | null) => (value === null ? "-" : formatNumber(value).replaceAll(",", ""));

export function ofRegression(fit: Regression): Output {
  const { coefficients, selected, options } = fit;
  const title = `${modelName(fit)} of ${target(fit)} on ${selected.length} of ${plural(fit.forest.nodes.length, "predictor")}, from ${plural(fit.n, "row")}`;
  const ratio = ratioName(fit);
  const asRatio = ({ estimate, confLow: low, confHigh: high }: Coefficient) =>
    formatEffect({ estimate, low, high }, true).estimate;
  const terms = table<Coefficient>("", coefficients, 1, [
    ["Term", (term) => nameOf(fit, term)],
    ["Estimate", (term) => figure(term.estimate)],
    ["SE", (term) => figure(term.stdError)],
    ["2.5%", (term) => figure(term.confLow)],
    ["97.5%", (term) => figure(term.confHigh)],
    ["p-value", ({ pValue }) => (pValue === null ? "-" : formatP(pValue))],
    ratio !== undefined && [`${ratio[0]}R`, (term) => (isIntercept(term) ? "" : asRatio(term))],
  ]);
  const notes = [
    referenceNote(fit),
    options.select ? "Standard errors, limits and p-values do not allow for the selection." : "",
  ].filter(Boolean);
  const columns = ["estimate", "stdError", "statistic", "pValue", "confLow", "confHigh"];
  return {
    text: [{ list: [title, summary(fit)] }, terms, ...(notes.length > 0 ? [{ list: notes }] : [])],
    ...withOutcome(fit, columns, coefficients),
  };
}

const STABILITY = ["estimate", "inclusion", "low", "high"];

function stabilityColumns<Item extends Stability>(
  format: (value: number) => string,
  forced: (item: Item) => boolean,
): Column<Item>[] {
  return [
    ["Estimate", (item) => format(item.estimate)],
    ["Range", ({ low, high }) => (low === null || high === null ? "-" : formatRange(low, high, format))],
    ["Selected in", (item) => (forced(item) ? "forced" : formatShare(item.inclusion))],
  ];
}

export function ofNetworkBootstrap(stability: NetworkBootstrap, network: Network): Output {
  const { edges, nodes } = stability;
  const shown = edges.filter(({ estimate, inclusion }) => estimate !== 0 || inclusion >= 0.5);
  const ranged = ({ estimate, low, high }: Interval) =>
    `${formatCorrelation(estimate)} (${formatRange(low, high, formatCorrelation)})`;
  return {
    text: [
      table("", shown, 2, [
        ...ENDS,
        ...stabilityColumns<(typeof edges)[number]>(formatCorrelation, (edge) => isFixed(network, edge)),
      ]),
      table("", nodes, 1, [
        ["Variable", (node) => node.name],
        ["Strength", (node) => ranged(node.strength)],
        ["Expected influence", (node) => ranged(node.expectedInfluence)],
      ]),
      {
        list: [
          `Ranges are ${rangeNote(stability)}`,
          ...(shown.length < edges.length
            ? [`--csv adds ${count(edges.length - shown.length, "other pair")} that fewer than half selected.`]
            : []),
        ],
      },
    ],
    columns: ["source", "target", ...STABILITY],
    rows: edges,
  };
}

export function ofRegressionBootstrap(stability: RegressionBootstrap, fit: Regression): Output {
  const { terms } = stability;
  const text = table(
    `${modelName(fit)} of ${target(fit)}`,
    terms,
    1,
    [
      ["Term", (term) => nameOf(fit, term)],
      ...stabilityColumns<(typeof terms)[number]>(figure, (term) => isIntercept(term) || isForced(fit, term.variable)),
    ],
    `Ranges are ${rangeNote(stability)}`,
  );
  return { text: [text], ...withOutcome(fit, STABILITY, terms) };
}

export function ofCaseDrop(cases: CaseDropBootstrap): Output {
  return {
    text: [caseDropTable(cases)],
    columns: ["measure", "dropped", "rows", "mean", "low", "high", "share", "stability"],
    rows: CASE_MEASURES.flatMap((measure) =>
      cases.curve.map((point) => ({ ...point, ...point[measure], measure, stability: cases.stability[measure] })),
    ),
  };
}

export function ofComparison(comparison: Comparison): Output {
  const [first, second] = comparison.groups.map((group) => `${comparison.by} = ${group}`);
  return {
    text: comparisonBlocks(comparison),
    columns: ["source", "target", first, second, "difference", "pValue", "unadjustedPValue"],
    rows: comparison.edges.map((edge) => ({ ...edge, [first]: edge.weights[0], [second]: edge.weights[1] })),
  };
}

/** One row for each row of the table, under headings that say what is predicted. */
export function ofPredictions(predictions: Validation["predictions"], fit: Regression): Output {
  const chance = (level: string) => `P(${fit.options.response} = ${level})`;
  const levels = fit.family === "binomial" ? [] : (fit.outcomes ?? []).map(({ level }) => level);
  const single = fit.event === null ? `E(${fit.options.response})` : chance(fit.event);
  const columns = levels.length > 0 ? levels.map(chance) : [single];
  const rows = predictions.map((value) => {
    const values = typeof value === "number" ? [value] : levels.map((level) => value?.[level]);
    return Object.fromEntries(columns.map((column, j) => [column, values[j] ?? null]));
  });
  return { columns, rows };
}

export function ofValidation(validation: Validation, fit: Regression): Output {
  return { text: [validationTable(validation, target(fit))], ...ofPredictions(validation.predictions, fit) };
}

/** Stacks the draws, and numbers them as mice does in its long format. */
export function ofDraws(tables: Row[][], columns: string[]): Output {
  let draw = ".imp";
  while (columns.includes(draw)) draw = `.${draw}`;
  return {
    columns: [draw, ...columns],
    rows: tables.flatMap((rows, i) => rows.map((row) => ({ ...row, [draw]: i + 1 }))),
  };
}
