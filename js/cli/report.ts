// Results as text for a terminal.

import type { Network } from "../calls/ggm.types.ts";
import type { Regression } from "../calls/glm.types.ts";
import { plural, some } from "../check/messages.ts";
import { formatCsv } from "../table/csv.ts";

/** Shows control characters as escapes, so that a name cannot move the cursor or reorder a line. */
export function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** Applies `printable` to all but the line breaks, which JSON and CSV need. */
function printableLines(text: string): string {
  return text.split("\n").map(printable).join("\n");
}

export function asJson(result: Network | Regression): string {
  return `${printableLines(JSON.stringify(result, null, 2))}\n`;
}

/** A file keeps every character of a name; a terminal gets escapes. */
export function asCsv(result: Network | Regression, terminal: boolean): string {
  // A network may have no edge to take the header from. A regression always has its intercept.
  const csv =
    result.kind === "ggm"
      ? formatCsv(result.edges, ["source", "target", "partialCorrelation", "precision"])
      : formatCsv(result.coefficients);
  return terminal ? printableLines(csv) : csv;
}

export function asText(result: Network | Regression): string {
  return `${(result.kind === "ggm" ? networkLines(result) : regressionLines(result)).map(printable).join("\n")}\n`;
}

function summary({ criterion, logLikelihood, converged }: Network | Regression): string {
  const ending = converged ? "" : "; not converged";
  return `${criterion.name.toUpperCase()} ${criterion.value.toFixed(2)}, log-likelihood ${logLikelihood.toFixed(2)}${ending}`;
}

function networkLines(network: Network): string[] {
  const { nodes, edges, n } = network;
  const lines = [
    `Network of ${plural(nodes.length, "variable")} and ${plural(edges.length, "edge")}, from ${plural(n, "row")}`,
    summary(network),
  ];
  const rows = edges.map((edge) => [edge.source, edge.target, edge.partialCorrelation.toFixed(3)]);
  if (rows.length > 0) lines.push("", ...aligned([["Source", "Target", "Partial correlation"], ...rows], 2));
  const alone = nodes.filter(({ degree }) => degree === 0).map(({ name }) => name);
  if (alone.length > 0) lines.push("", `Without edges: ${some(alone, 20)}`);
  return lines;
}

const FAMILIES = { binomial: "Logistic", gaussian: "Linear", poisson: "Poisson" };

function regressionLines(fit: Regression): string[] {
  const { coefficients, selected, options } = fit;
  const target = fit.event ? `${options.response} = ${fit.event}` : options.response;
  const rows = coefficients.map(({ term, estimate, stdError, confLow, confHigh, pValue }) => [
    term,
    ...[estimate, stdError, confLow, confHigh].map(figure),
    pValue === null ? "-" : pValue < 1e-4 ? "<0.0001" : pValue.toFixed(4),
  ]);
  const lines = [
    `${FAMILIES[fit.family]} regression of ${target} on ${selected.length} of ${plural(fit.forest.nodes.length, "predictor")}, from ${plural(fit.n, "row")}`,
    summary(fit),
    "",
    ...aligned([["Term", "Estimate", "Std. error", "2.5%", "97.5%", "p-value"], ...rows], 1),
  ];
  if (options.select) lines.push("", "Standard errors, limits and p-values do not allow for the selection.");
  return lines;
}

/** Four significant digits. */
function figure(value: number | null): string {
  if (value === null) return "-";
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e9)) return value.toExponential(3);
  return size >= 1000 ? value.toFixed(0) : value.toPrecision(4);
}

/** The columns that text takes in a terminal: none for an accent, two for a Chinese character or an emoji. */
function displayWidth(text: string): number {
  const wide = text.match(/[\p{sc=Han}\p{sc=Hangul}\p{sc=Hiragana}\u30a0-\u30ff\uff01-\uff60\p{Emoji_Presentation}]/gu);
  return [...text.replace(/\p{M}/gu, "")].length + (wide?.length ?? 0);
}

/** Lines up rows: the first `textColumns` to the left, the numbers to the right. */
function aligned(table: string[][], textColumns: number): string[] {
  const rows = table.map((row) => row.map(printable));
  const widths = rows[0].map((_, j) => rows.reduce((most, row) => Math.max(most, displayWidth(row[j])), 0));
  const padded = (cell: string, j: number) => {
    const padding = " ".repeat(widths[j] - displayWidth(cell));
    return j < textColumns ? cell + padding : padding + cell;
  };
  return rows.map((row) => row.map(padded).join("  "));
}
