// Finds the rows that describe other rows: totals, means, deviations and limits of detection.
// A label alone is never enough, since "Average", "Total", "SD" and "Max" are also answers, places and names.

import { isDateText, isMissing, isNumberText, tidy } from "../../table/cells.ts";
import { fieldsOf, isBlank, type Line } from "../grid.ts";
import { lowTest, workedOut } from "./arithmetic.ts";
import { type Kind, summaryLabel } from "./summary-labels.ts";

interface Candidate {
  row: number;
  column: number;
  label: string;
  kind: Kind;
  /** The candidates that it adjoins, itself included. */
  run: Candidate[];
}

/** A label stands before a row's values, after at most one number, such as that of its group. */
function candidateOf(line: Line, row: number): Candidate | undefined {
  for (let column = 0, numbers = 0; column < Math.min(line.length, 40) && numbers < 2; column++) {
    const field = line.at(column);
    if (typeof field === "number" || /^-?[\d.,]+$/.test(field)) numbers++;
    else {
      const found = summaryLabel(field);
      if (found) return { row, column, ...found, run: [] };
    }
  }
  return undefined;
}

/** A label is a summary's if this share of its rows look like one. */
const MOST = 0.75;

/** `literal` lists the labels that the user wants kept, in lower case. */
export function summaryRows(rows: Line[], literal: readonly string[]): Set<Line> {
  const candidates: Candidate[] = [];
  rows.forEach((line, row) => {
    let found = candidateOf(line, row);
    // A last row of totals may have no label at all.
    if (
      row === rows.length - 1 &&
      row > 2 &&
      isBlank(line.at(0)) &&
      !rows.slice(-100, -1).some((above) => isBlank(above.at(0)))
    ) {
      found ??= { row, column: 0, label: "", kind: "phrase", run: [] };
    }
    if (found === undefined) return;
    const last = candidates.at(-1);
    if (last?.row === row - 1) found.run = last.run;
    found.run.push(found);
    candidates.push(found);
  });
  const labelled = new Set(candidates.map(({ row }) => row));
  const sample = rows
    .slice(0, 1000)
    .filter((_, row) => !labelled.has(row))
    .slice(0, 100);
  if (sample.length === 0) return new Set();
  const worked = workedOut(rows, labelled, sample);
  const found = [
    ...(candidates.length > 0 ? byTheirLabels(rows, candidates, sample, worked) : []),
    ...[...worked].filter((row) => !labelled.has(row)),
  ];
  // A table that is mostly statistics is a table of statistics.
  if (found.length > 0.6 * rows.length) return new Set();
  const isKept = (line: Line) =>
    fieldsOf(line).some((field) => !isBlank(field) && literal.includes(tidy(String(field)).toLowerCase()));
  return new Set(found.map((row) => rows[row]).filter((line) => !isKept(line)));
}

/** The candidates that stand apart as summaries do, or are among the rows `worked` out from others. */
function byTheirLabels(rows: Line[], candidates: Candidate[], sample: Line[], worked: Set<number>): number[] {
  const byLabel = new Map<string, Candidate[]>();
  for (const found of candidates)
    (byLabel.get(found.label) ?? byLabel.set(found.label, []).get(found.label))?.push(found);
  const cells = Array.from({ length: 40 }, (_, j) => sample.map((line) => tidy(String(line.at(j)))));
  const isValue = (text: string) => isNumberText(text) || isDateText(text);
  const holdsValues = cells.map((texts) => texts.every((text) => isMissing(text) || isValue(text)));
  const alwaysFilled = cells.map((texts) => texts.length > 3 && !texts.includes(""));
  const isLow = lowTest(sample);
  const isSummary = (candidate: Candidate): boolean => {
    const { row, column, label, kind, run } = candidate;
    const line = rows[row];
    // Rows sorted by an answer make a run of one label.
    const varied = run.length <= 20 && new Set(run.map((other) => other.label)).size === run.length;
    const atEnd = varied && run[run.length - 1].row === rows.length - 1;
    const atTop = varied && run[0].row <= 2;
    const leads = cells.every((_, j) => j >= column || isBlank(line.at(j)));
    const leavesGap = cells.some(
      (_, j) =>
        (j !== column || label === "") && alwaysFilled[j] && (j <= column || !holdsValues[j]) && isBlank(line.at(j)),
    );
    const company = varied && run.filter((other) => other.kind !== "phrase").length > 1;
    const apart = rows[run[0].row].afterBlank && varied;
    if (label !== "" && worked.has(row)) return true;
    if (kind === "limit" || kind === "initials")
      return (atTop || atEnd || leavesGap || company) && ((kind === "limit" && leads) || isLow(line));
    if (kind === "short")
      return (
        leads &&
        ((company && (atEnd || apart) && sample.length > 5) || (holdsValues[column] && atEnd && label.length > 1))
      );
    if (kind === "statistic" && (company || leavesGap || /^(?:sub|grand|zwischen)/.test(label))) return true;
    if (kind === "statistic" && leads && (atEnd || apart)) return true;
    return label === "" ? leavesGap && worked.has(row) : leads && holdsValues[column];
  };
  const passing = (test: (candidate: Candidate) => boolean) =>
    [...byLabel.values()].filter((same) => same.filter(test).length >= MOST * same.length).flat();
  const sure = new Set(passing(isSummary));
  // Deviations and counts follow their means.
  const sureRuns = new Set([...sure].map(({ run }) => run));
  const follows = (candidate: Candidate) => {
    const { run, label, row } = candidate;
    const joins = sureRuns.has(run) || worked.has(run[0].row - 1);
    return sure.has(candidate) || (label === "" ? worked.has(row - 1) && worked.has(row) : run.length <= 20 && joins);
  };
  return passing(follows).map(({ row }) => row);
}
