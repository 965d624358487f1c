// Finds a column that says several rows belong to one subject. The engine never sees identifiers, so this is done here.

import type { Network } from "../calls/ggm.types.ts";
import type { Regression } from "../calls/glm.types.ts";
import { grouped, quote, some, warning } from "../check/messages.ts";
import type { Warning } from "../check/types.ts";
import { isDateText, isMissing } from "../table/cells.ts";
import type { TypedColumn } from "../table/column.ts";
import { isIdentifierName } from "../table/roles.ts";
import type { Cells, Source } from "../table/source.ts";

/** Names of things that are often measured more than once, but may also be ordinary variables. */
const UNIT =
  /^(?:animal|mouse|rat|chick|cow|horse|tree|plant|plot|litter|person|child|individual|name|pair|twin|dyad|couple|household|family|school|classroom|firm|company|country|site|cent(?:er|re)|clinic|hospital|cluster|u?subj?|pt|ppt|donor|proband|teilnehmer|patienten|paciente|paziente|sujet|sujeto)[ _.-]?(?:id|no|nr|code|name)?$/i;
/** Labels such as "P017" or "rat-3". */
const SERIAL = /^\p{L}[\p{L} _.-]{0,20}\d[\w-]*$/u;

/** The most columns whose likeness within groups is measured. */
const MOST_MEASURED = 200;

interface Groups {
  /** The group of each row, or -1. */
  of: Int32Array;
  sizes: number[];
  rows: number;
}

/**
 * Warns if the rows of a group are more alike than others, by enough to matter.
 * `response` is undefined for a network.
 */
export function repeatedRows(source: Source, used: readonly TypedColumn[], response?: string): Warning | undefined {
  const typed = new Map(used.map((column) => [column.name, column]));
  const explained = used.filter(({ name }) => name === response);
  const measured = [...explained, ...used.filter(({ name }) => name !== response).slice(0, MOST_MEASURED)];
  let best: { warning: Warning; rank: number } | undefined;
  source.names.forEach((name, j) => {
    const column = typed.get(name);
    if (name === response) return;
    const identifier = isIdentifierName(name);
    const cells = column?.values ?? source.cells(j);
    const called = identifier || UNIT.test(name);
    // Under any name, subjects show as serial labels, or as numbers by which the rows are sorted.
    const numbered = !called && !column?.levels && isSorted(cells);
    const named = called || numbered || areSerial(column?.levels ?? Array.prototype.slice.call(cells, 0, 20));
    if (!named && !column?.levels) return;
    if (column?.levels === null && column.values.some((value) => value % 1)) return;
    const groups = groupsOf(cells, explained[0]);
    const { rows, sizes } = groups;
    const plausible = identifier
      ? sizes.length >= 4
      : sizes.length >= 10 && (isBalanced(sizes) || (named && sizes.length >= 15));
    if (!plausible || sizes.length > 0.9 * rows) return;

    const alike = measured
      .filter((other) => other !== column && !countsRows(other))
      .map((other) => ({ name: other.name, share: intraclass(other, groups, numbered) }))
      .filter(({ share }) => share > 0.1)
      .sort((a, b) => b.share - a.share);
    // The variance of a correlation grows by the product of the two columns' shares, for each other row of a group.
    const [first, second] =
      response === undefined ? alike : [alike.find((c) => c.name === response), alike.find((c) => c.name !== response)];
    const companions = sizes.reduce((sum, size) => sum + size * (size - 1), 0) / rows;
    const matters = first && second && first.share > 0.3 && companions * first.share * second.share > 0.3;
    const rank = sizes.length + (identifier ? source.rows : 0);
    if (!(identifier ? alike.length > 0 : matters) || (best && best.rank >= rank)) return;

    const remedy =
      response === undefined
        ? "Keep one row for each, such as the first or the mean."
        : `Set option cluster to ${quote(name)}, or keep one row for each.`;
    const message =
      `Column ${quote(name)} has only ${grouped(sizes.length)} different values in ${grouped(rows)} rows, and rows that share one ` +
      `are alike in ${some(alike.map((c) => quote(c.name)))}. The fit takes every row as a new case, so it is too sure, ` +
      `and may select noise. ${remedy}`;
    best = { warning: warning("repeated_rows", [name], message), rank };
  });
  return best?.warning;
}

/** A result's warnings, with one that names the identifier in place of the engine's own. A selected factor allows for its groups. */
export function withRepeatedRows(result: Network | Regression, repeated: Warning | undefined): Warning[] {
  if (repeated === undefined) return result.warnings;
  const others = result.warnings.filter(({ code }) => code !== repeated.code);
  const allowed =
    result.kind === "glm" &&
    result.coefficients.some(({ variable, level }) => variable === repeated.columns[0] && level !== null);
  return allowed ? others : [repeated, ...others];
}

/** Rows that lack the response belong to no group. */
function groupsOf(cells: Cells, response: TypedColumn | undefined): Groups {
  const numbers = new Map<unknown, number>();
  const groups: Groups = { of: new Int32Array(cells.length).fill(-1), sizes: [], rows: 0 };
  for (let i = 0; i < cells.length; i++) {
    if (isMissing(cells[i]) || Number.isNaN(response?.values[i])) continue;
    const group = numbers.get(cells[i]) ?? groups.sizes.push(0) - 1;
    numbers.set(cells[i], group);
    groups.of[i] = group;
    groups.sizes[group]++;
    groups.rows++;
  }
  return groups;
}

function isSorted(cells: Cells): boolean {
  for (let i = 1; i < cells.length; i++) if (!(Number(cells[i]) >= Number(cells[i - 1]))) return false;
  return true;
}

function areSerial(labels: readonly unknown[]): boolean {
  return labels.every((label) => typeof label === "string" && SERIAL.test(label) && !isDateText(label));
}

/** A column that rises with every row is alike within any run of rows, which says nothing. */
function countsRows({ values }: TypedColumn): boolean {
  return values.every((value, i) => i === 0 || value > values[i - 1]);
}

/** Whether nearly all groups have one size, as in a panel. */
function isBalanced(sizes: number[]): boolean {
  const median = Float64Array.from(sizes).sort()[sizes.length >> 1];
  return median > 1 && sizes.filter((size) => size === median).length >= 0.8 * sizes.length;
}

/**
 * The share of a column's variance that lies between the groups, by one-way analysis of variance; 0 if chance explains it.
 * With `trendless`, only differences between neighbouring groups count, since groups in order may be ages or doses.
 */
function intraclass({ values, levels }: TypedColumn, { of, sizes }: Groups, trendless: boolean): number {
  const [sums, counts] = [new Float64Array(sizes.length), new Float64Array(sizes.length)];
  const origin = values.find((value) => !Number.isNaN(value)) ?? 0;
  let [n, total, squares] = [0, 0, 0];
  for (let i = 0; i < values.length; i++) {
    if (of[i] < 0 || Number.isNaN(values[i])) continue;
    // A factor counts as the indicator of one level.
    const value = levels ? Number(values[i] === origin) : values[i] - origin;
    sums[of[i]] += value;
    counts[of[i]]++;
    n++;
    total += value;
    squares += value * value;
  }
  const k = counts.filter((count) => count > 0).length;
  const fitted = sums.reduce((sum, each, g) => (counts[g] > 0 ? sum + (each * each) / counts[g] : sum), 0);
  const between = trendless ? successiveSquare(sums, counts) : (fitted - (total * total) / n) / (k - 1);
  const within = Math.max(squares - fitted, 0) / (n - k);
  // Fisher's z: half the logarithm of F is about normal.
  const z = Math.log(between / within) / Math.sqrt(2 / (k - 1) + 2 / (n - k));
  return z > 3.5 ? (between - within) / (between + (n / k - 1) * within) : 0;
}

/** Von Neumann's mean square between groups. It takes the median, which a few jumps do not move: that of χ²(1) is 0.455. */
function successiveSquare(sums: Float64Array, counts: Float64Array): number {
  const squares = Array.from(
    sums.subarray(1),
    (sum, g) => (sum / counts[g + 1] - sums[g] / counts[g]) ** 2 / (1 / counts[g + 1] + 1 / counts[g]),
  ).filter(Number.isFinite);
  return Float64Array.from(squares).sort()[squares.length >> 1] / 0.455;
}
