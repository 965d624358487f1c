// Finds the rows that hold the sums or means of others, whatever their label and its language.
// Each match counts by how unlikely it is by chance, so small whole numbers prove nothing.

import { plainNumber, tidy, writtenNumber } from "../../table/cells.ts";
import { type Field, fieldsOf, isBlank, type Line } from "../grid.ts";

const CHECKED_COLUMNS = 8;
/** Summaries without a known label are sought among at most this many rows, which bounds the time. */
const MOST_ROWS = 5000;
/** The log odds against chance that a match needs: with a summary's label, and without one for each row tried. */
const [LABELLED, UNLABELLED] = [Math.log(8), Math.log(10_000)];
/** The most rows of statistics, such as deviations, that follow a row of means. */
const MOST_FOLLOWERS = 4;

function numberOf(field: Field): number {
  if (typeof field === "number") return field;
  const plain = plainNumber(field);
  if (!Number.isNaN(plain) || field === "") return plain;
  return (writtenNumber(tidy(field), ".") ?? writtenNumber(tidy(field), ","))?.value ?? Number.NaN;
}

/** The size of a number's last digit. */
function stepOf(value: number): number {
  let step = 1;
  while (step > 1e-9 * Math.abs(value) && Math.abs(value / step - Math.round(value / step)) > 1e-6) step /= 10;
  return step;
}

/** The largest number of which all these are multiples, such as 50 among doses of 0, 50 and 100. */
function commonStep(values: number[]): number {
  const step = Math.min(...values.map(stepOf));
  const divisor = (a: number, b: number): number => (b >= 1 ? divisor(b, a % b) : a);
  return step * values.reduce((common, value) => divisor(Math.round(Math.abs(value) / step), common), 0);
}

/** The rows from `start` up to `end`, but for summaries and the row `but`. */
interface Block {
  start: number;
  end: number;
  but?: number;
}

interface Moments {
  count: number;
  mean: number;
  sd: number;
}

/** A statistic of a block, and the width over which a value that is not that statistic would scatter. */
type Statistic = (moments: Moments) => [value: number, scatter: number];
const sum: Statistic = ({ count, mean }) => [count * mean, Math.abs(mean)];
const mean: Statistic = ({ mean, sd }) => [mean, 2 * sd];
const deviation: Statistic = ({ sd }) => [sd, sd];
const error: Statistic = ({ count, sd }) => [sd / Math.sqrt(count), sd];

/** A column of numbers with its running sums, which leave out the summaries. */
class Column {
  private readonly counts: Int32Array;
  private readonly sums: Float64Array;
  private readonly squares: Float64Array;
  /** What rounding for print may have cost each value. Whole numbers are exact. */
  readonly rounding: number;
  /** Whether the running sum never falls. */
  readonly rises: boolean = true;

  constructor(
    readonly values: Float64Array,
    /** The step between its values. */
    readonly grain: number,
    isSummary: (row: number) => boolean,
  ) {
    this.rounding = stepOf(grain) < 1 ? stepOf(grain) / 2 : 0;
    this.counts = new Int32Array(values.length + 1);
    this.sums = new Float64Array(values.length + 1);
    this.squares = new Float64Array(values.length + 1);
    for (let i = 0; i < values.length; i++) {
      const counted = Number.isFinite(values[i]) && !isSummary(i);
      const value = counted ? values[i] : 0;
      this.counts[i + 1] = this.counts[i] + Number(counted);
      this.sums[i + 1] = this.sums[i] + value;
      this.squares[i + 1] = this.squares[i] + value * value;
      if (value < 0) this.rises = false;
    }
  }

  moments({ start, end, but }: Block): Moments {
    const over = (running: ArrayLike<number>) =>
      running[end] - running[start] - (but === undefined ? 0 : running[but + 1] - running[but]);
    const count = over(this.counts);
    const mean = over(this.sums) / count;
    return { count, mean, sd: Math.sqrt(Math.max(0, over(this.squares) - count * mean * mean) / (count - 1)) };
  }

  /** The share of its standard deviation that a line in another column leaves, in the first rows of a block. */
  unexplained(other: Column, { start, end, but }: Block): number {
    let [n, x, y, xx, yy, xy] = [0, 0, 0, 0, 0, 0];
    for (let i = start; i < Math.min(end, start + 200); i++) {
      if (i === but || [this, other].some(({ counts }) => counts[i + 1] === counts[i])) continue;
      const [a, b] = [this.values[i], other.values[i]];
      [n, x, y, xx, yy, xy] = [n + 1, x + a, y + b, xx + a * a, yy + b * b, xy + a * b];
    }
    return n < 3 ? 1 : Math.sqrt(1 - (n * xy - x * y) ** 2 / (n * xx - x * x) / (n * yy - y * y)) || 0;
  }

  /** The blocks just above and below a row whose sums come nearest to its value. */
  blocksAround(row: number): Block[] {
    const { sums, values } = this;
    const nearest = (target: number, first: number, last: number) => {
      let [low, high] = [first, last];
      while (low < high) {
        const middle = (low + high) >>> 1;
        if (sums[middle] + sums[middle + 1] < 2 * target) low = middle + 1;
        else high = middle;
      }
      return low;
    };
    return [
      { start: nearest(sums[row] - values[row], 0, row), end: row },
      { start: row + 1, end: nearest(sums[row + 1] + values[row], row + 1, values.length) },
    ];
  }
}

/** The log odds against chance that a row holds this statistic of a block. It is 0 unless most columns agree. */
function evidence(columns: Column[], row: number, block: Block, statistic: Statistic, fewest: number): number {
  const matches: { column: Column; odds: number }[] = [];
  let missed = 0;
  for (const column of columns) {
    const value = column.values[row];
    const moments = column.moments(block);
    if (!value || moments.count < fewest) continue;
    const [exact, scatter] = statistic(moments);
    const inherited = column.rounding * moments.count ** (statistic === sum ? 0.5 : -0.5);
    const miss = Math.abs(value - exact) - inherited - 1e-12 * Math.abs(value);
    if (miss < 0.51 && miss < 0.51 * stepOf(value)) {
      const grain = Math.max(stepOf(value), commonStep([column.grain, value]));
      matches.push({ column, odds: scatter / (grain + 2 * inherited) });
    } else if (++missed > 0.4 * columns.length) return 0;
  }
  if (matches.length < Math.max(1.5 * missed, fewest - 1) || matches.every(({ odds }) => odds < 3)) return 0;
  // A column that follows another matches when that one does.
  const logs = matches.map(({ column, odds }, k) => {
    const free = matches.slice(0, k).map((earlier) => column.unexplained(earlier.column, block));
    return Math.log(Math.max(1, odds * Math.min(1, ...free)));
  });
  return Math.max(
    0,
    logs.reduce((total, each) => total + each, -2 * missed),
  );
}

/**
 * The positions of the rows that are worked out from others. `labelled` has those whose label may be a summary's,
 * and `sample` some of the rest.
 */
export function workedOut(rows: Line[], labelled: ReadonlySet<number>, sample: Line[]): Set<number> {
  const found = new Set<number>();
  const everyRow = rows.length <= MOST_ROWS;
  if (!everyRow && labelled.size === 0) return found;
  const numeric = Array.from({ length: Math.min(sample[0].length, 200) }, (_, j) => j)
    .filter((j) => sample.filter((line) => !Number.isNaN(numberOf(line.at(j)))).length > sample.length / 2)
    .slice(-CHECKED_COLUMNS)
    .map((j) => {
      const grain = commonStep(sample.map((line) => numberOf(line.at(j))).filter(Number.isFinite));
      return { values: new Float64Array(rows.map((line) => numberOf(line.at(j)))), grain };
    });
  // Nobody puts a bare row of means among rows of bare numbers.
  const bare = sample.every((line) => !Number.isNaN(numberOf(line.at(0))) || isBlank(line.at(0)));
  const mayStandApart = (row: number) =>
    !bare || isAtEdge(row, rows.length) || rows[row].afterBlank || Number.isNaN(numberOf(rows[row].at(0)));
  const isSummary = (row: number) => labelled.has(row) || found.has(row);
  // A grand total shows once its subtotals are out of the sums.
  for (let pass = 0, before = -1; pass < 3 && found.size > before; pass++) {
    before = found.size;
    const columns = numeric.map(({ values, grain }) => new Column(values, grain, isSummary));
    // The first row of the present group, and of the one before.
    let [start, earlier] = [0, 0];
    for (let row = 0; row < rows.length; row++) {
      if (row > 0 && !isSummary(row) && (isSummary(row - 1) || rows[row].afterBlank)) [start, earlier] = [row, start];
      if (found.has(row) || !(labelled.has(row) || (everyRow && mayStandApart(row)))) continue;
      const blocks: Block[] = [
        { start: start < row ? start : earlier, end: row },
        { start: 0, end: rows.length, but: row },
      ];
      if (labelled.has(row) || row < 2) blocks.push(...blocksBelow(row, rows.length, isSummary));
      for (const summary of summarising(columns, row, blocks, labelled.has(row))) found.add(summary);
    }
    if (found.size === 0) break;
  }
  return found;
}

const isAtEdge = (row: number, rows: number) => row < 2 || row >= rows - MOST_FOLLOWERS;

/** The group that a row heads, with or without the rows of other statistics that may come first. */
function blocksBelow(row: number, rows: number, isSummary: (row: number) => boolean): Block[] {
  let start = row + 1;
  while (start <= row + MOST_FOLLOWERS && isSummary(start)) start++;
  let end = Math.min(start, rows);
  while (end < rows && !isSummary(end)) end++;
  return [0, 1, 2].flatMap((skipped) => (start + skipped < end ? [{ start: start + skipped, end }] : []));
}

/** The row, if it sums or averages one of the blocks, and the rows of deviations or errors that follow it. */
function summarising(columns: Column[], row: number, blocks: Block[], labelled: boolean): number[] {
  const rows = columns[0]?.values.length ?? 0;
  const [needed, fewest] = labelled ? [LABELLED, 2] : [UNLABELLED + (isAtEdge(row, rows) ? 0 : Math.log(rows)), 3];
  const around = columns.find((column) => column.rises && column.values[row] > 0)?.blocksAround(row) ?? [];
  if ([...blocks, ...around].some((block) => evidence(columns, row, block, sum, fewest) > needed)) return [row];
  for (const block of blocks) {
    let odds = evidence(columns, row, block, mean, fewest);
    const run = [row];
    for (let next = row + 1; odds > 0 && next < rows && run.length <= MOST_FOLLOWERS; next++) {
      const more = Math.max(...[deviation, error].map((spread) => evidence(columns, next, block, spread, 2)));
      if (more < LABELLED) break;
      odds += more;
      run.push(next);
    }
    if (odds > needed) return run;
  }
  return [];
}

/** Gives the test of whether a row has numbers, each in the lowest fifth of its column, as limits of detection are. */
export function lowTest(sample: Line[]): (line: Line) => boolean {
  const fifths: number[] = [];
  const fifthOf = (j: number) =>
    (fifths[j] ??= Float64Array.from(sample, (line) => numberOf(line.at(j))).sort()[Math.floor(sample.length / 5)]);
  return (line) => {
    const numbers = fieldsOf(line, 200).map(numberOf);
    return numbers.filter(Number.isFinite).length > 1 && !numbers.some((value, j) => value > fifthOf(j));
  };
}
