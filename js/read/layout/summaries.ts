// Finds the rows that describe other rows: totals, means, deviations and limits of detection.
// A label is never enough, since "Average", "Total", "SD" and "Max" are also answers, places and names.

import { isDateText, isMissing, isNumberText, plainNumber, tidy, writtenNumber } from "../../table/cells.ts";
import { type Field, isBlank, type Line } from "../grid.ts";

const SUM = "(?:(?:grand|sub|overall|column|group)[ -]?)?totals?|sum|(?:zwischen)?summe|(?:ins)?gesamt";
const MEAN = "means?|averages?|avg|mittelwert|moyenne|promedio";
const SPREAD = "median|st(?:an)?d(?:ard)?\\.? ?(?:dev|err)\\w*|stdev|variance|s\\.e\\.m|sem";
const SHORT = "s\\.?[de]|std|n|count|min(?:imum)?|max(?:imum)?|%? ?(?:cv|rsd)|range|iqr|mode|(?:25|50|75)%|95% ci";
const LIMIT = "[lu]?lo[dq]|mdl|(?:detection|reporting) limit|limit of \\w+";
const whole = (words: string) => new RegExp(`^(?:${words})\\.?:?(?: ?[([].*[)\\]])?$`);

/** How a label may read, from the most to the least telling. */
const KINDS = {
  limit: new RegExp(`^(?:${LIMIT})\\b`),
  statistic: whole(`${SUM}|${MEAN}|${SPREAD}`),
  short: whole(SHORT),
  /** Such as "Control mean", but also "Total cholesterol". */
  phrase: new RegExp(`\\b(?:${SUM}|${MEAN}|${SPREAD}|sd)\\b`),
};
const ANY = new RegExp(
  Object.values(KINDS)
    .map(({ source }) => source)
    .join("|"),
  "i",
);

interface Candidate {
  row: number;
  column: number;
  label: string;
  kind: keyof typeof KINDS;
  /** The candidates that it adjoins, itself included. */
  run: Candidate[];
}

/** A label stands before a row's values, after at most one number, such as that of its group. */
function candidateOf(line: Line, row: number): Candidate | undefined {
  for (let column = 0, numbers = 0; column < Math.min(line.length, 40) && numbers < 2; column++) {
    const field = line.at(column);
    if (typeof field === "number" || /^-?[\d.,]+$/.test(field)) numbers++;
    else if (field !== "" && field.length < 60 && ANY.test(field.trim())) {
      const label = tidy(field).toLowerCase();
      const kind = (Object.keys(KINDS) as Candidate["kind"][]).find((key) => KINDS[key].test(label));
      if (kind) return { row, column, label, kind, run: [] };
    }
  }
  return undefined;
}

function numberOf(field: Field): number {
  if (typeof field === "number") return field;
  const plain = plainNumber(field);
  if (!Number.isNaN(plain) || field === "") return plain;
  return (writtenNumber(tidy(field), ".") ?? writtenNumber(tidy(field), ","))?.value ?? Number.NaN;
}

const CHECKED_COLUMNS = 8;

/** Gives the test of whether a row holds the sums or means of the rows between it and its neighbour, or of all rows. */
function arithmetic(rows: Line[], candidates: Candidate[], sample: Line[]): (candidate: Candidate) => boolean {
  const isCandidate = new Set(candidates.map(({ row }) => row));
  const columns = Array.from({ length: Math.min(sample[0].length, 200) }, (_, j) => j)
    .filter((j) => sample.filter((line) => !Number.isNaN(numberOf(line.at(j)))).length > sample.length / 2)
    .slice(-CHECKED_COLUMNS);
  const running = columns.map((j) => {
    const sums = new Float64Array(rows.length + 1);
    const counts = new Int32Array(rows.length + 1);
    rows.forEach((line, i) => {
      const value = isCandidate.has(i) ? Number.NaN : numberOf(line.at(j));
      sums[i + 1] = sums[i] + (value || 0);
      counts[i + 1] = counts[i] + Number(!Number.isNaN(value));
    });
    return { sums, counts };
  });
  const place = new Map(candidates.map((candidate, k) => [candidate, k]));
  const agrees = (line: Line, start: number, end: number, mean: boolean) => {
    let [tried, agreed, telling] = [0, 0, 0];
    columns.forEach((j, k) => {
      const value = numberOf(line.at(j));
      const count = running[k].counts[end] - running[k].counts[start];
      if (!value || count < 2) return;
      tried++;
      const exact = (running[k].sums[end] - running[k].sums[start]) / (mean ? count : 1);
      const decimals = String(value).split(".")[1]?.length ?? 0;
      const rounding = Math.max(1e-9, Math.min(0.01, (0.51 * 10 ** -decimals) / Math.abs(value)));
      if (Math.abs(exact / value - 1) > rounding) return;
      agreed++;
      // Small whole numbers agree by chance.
      telling += decimals > 0 || Math.abs(value) >= 20 ? 1 : mean ? 0 : 0.5;
    });
    return telling >= 1 && agreed >= 0.6 * tried;
  };
  return ({ row, run }) => {
    const above = (candidates[(place.get(run[0]) as number) - 1]?.row ?? -1) + 1;
    const below = candidates[(place.get(run[0]) as number) + run.length]?.row ?? rows.length;
    const blocks = [
      [above, row],
      [row, below],
      [0, rows.length],
    ];
    return blocks.some(([start, end]) => agrees(rows[row], start, end, false) || agrees(rows[row], start, end, true));
  };
}

/** A label is a summary's if this share of its rows look like one. */
const MOST = 0.75;

/** `literal` lists the labels that the user wants kept, in lower case. */
export function summaryRows(rows: Line[], literal: readonly string[]): Set<Line> {
  const candidates: Candidate[] = [];
  rows.forEach((line, row) => {
    let found = candidateOf(line, row);
    // A last row of totals may have no label at all.
    if (row === rows.length - 1 && row > 2 && isBlank(line.at(0)) && !isBlank(rows[row - 1].at(0))) {
      found ??= { row, column: 0, label: "", kind: "phrase", run: [] };
    }
    if (found === undefined || (found.label !== "" && literal.includes(found.label))) return;
    const last = candidates.at(-1);
    if (last?.row === row - 1) found.run = last.run;
    found.run.push(found);
    candidates.push(found);
  });
  const byLabel = new Map<string, Candidate[]>();
  for (const found of candidates)
    (byLabel.get(found.label) ?? byLabel.set(found.label, []).get(found.label))?.push(found);
  const listed = new Set(candidates.map(({ row }) => rows[row]));
  const sample =
    candidates.length > 0
      ? rows
          .slice(0, 1000)
          .filter((line) => !listed.has(line))
          .slice(0, 100)
      : [];
  if (sample.length === 0) return new Set();

  const cells = Array.from({ length: 40 }, (_, j) => sample.map((line) => tidy(String(line.at(j)))));
  const isValue = (text: string) => isNumberText(text) || isDateText(text);
  const holdsValues = cells.map((texts) => texts.every((text) => isMissing(text) || isValue(text)));
  const alwaysFilled = cells.map((texts) => texts.length > 3 && !texts.includes(""));
  let adds: ReturnType<typeof arithmetic> | undefined;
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
    if (kind === "limit") return leads && (atTop || atEnd || leavesGap || company);
    if (kind === "short")
      return (
        leads &&
        ((company && (atEnd || apart) && sample.length > 5) || (holdsValues[column] && atEnd && label.length > 1))
      );
    if (kind === "statistic" && (company || leavesGap || /^(?:sub|grand|zwischen)/.test(label))) return true;
    if (kind === "statistic" && leads && (atEnd || apart)) return true;
    if (label === "" && !leavesGap) return false;
    if (label !== "" && leads && holdsValues[column]) return true;
    adds ??= arithmetic(rows, candidates, sample);
    return adds(candidate);
  };
  const passing = (test: (candidate: Candidate) => boolean) =>
    [...byLabel.values()].filter((same) => same.filter(test).length >= MOST * same.length).flat();
  const sure = new Set(passing(isSummary));
  // Deviations and counts follow their means.
  const sureRuns = new Set([...sure].map(({ run }) => run));
  const follows = (candidate: Candidate) =>
    sure.has(candidate) || (candidate.label !== "" && candidate.run.length <= 20 && sureRuns.has(candidate.run));
  const found = passing(follows);
  // A table that is mostly statistics is a table of statistics.
  return new Set(found.length > 0.6 * rows.length ? [] : found.map(({ row }) => rows[row]));
}
