// Real predictors with a planted response: their correlations, skew and levels are real, and the truth is known.
import { random, shuffled } from "../../designs/simulate.mjs";
import { mean } from "../../support.mjs";
import { logistic, realData, respond } from "./support.mjs";

const isFactor = (column) => typeof column[0] === "string";
const mapColumns = (data, change) =>
  Object.fromEntries(Object.entries(data).map(([name, column]) => [name, change(column, name)]));

function spread(values) {
  const centre = mean(values);
  return Math.sqrt(mean(values.map((value) => (value - centre) ** 2)));
}

function standardised(values) {
  const [centre, scale] = [mean(values), spread(values)];
  return values.map((value) => (value - centre) / scale);
}

/** Levels are renamed a, b, ... by falling count, and those under 5% are pooled into the last. */
function commonLevels(column) {
  const counts = new Map();
  for (const value of column) counts.set(value, (counts.get(value) ?? 0) + 1);
  const levels = [...counts.keys()].sort((a, b) => counts.get(b) - counts.get(a));
  const kept = Math.max(2, levels.filter((level) => counts.get(level) > column.length / 20).length);
  return column.map((value) => "abcdefghijklmnopqrst"[Math.min(levels.indexOf(value), kept - 1)]);
}

/** The complete rows of some columns of a file, as an object of columns. */
export async function population({ file, from, to }) {
  const table = await realData(file);
  const names = table.columns.slice(from, to);
  const rows = table.filter((row) => names.every((name) => row[name] !== null));
  const columns = Object.fromEntries(names.map((name) => [name, rows.map((row) => row[name])]));
  return mapColumns(columns, (column) => (isFactor(column) ? commonLevels(column) : column));
}

function termsOf(name, column) {
  if (!isFactor(column)) return [[name, column]];
  const levels = [...new Set(column)].sort().slice(1);
  return levels.map((level) => [name + level, column.map((value) => Number(value === level))]);
}

/**
 * Four random predictors act. All but one lose about `rate` of their values at random:
 * the chance depends on the response and on the one that is complete.
 */
export function plantedData(columns, { family, n, rate = 0.25 }, seed) {
  const rng = random(seed);
  const names = Object.keys(columns);
  const rows = shuffled([...columns[names[0]].keys()], rng).slice(0, n);
  const x = mapColumns(columns, (column) => rows.map((i) => column[i]));
  const active = shuffled(names, rng).slice(0, 4);
  const size = family === "gaussian" ? 0.35 : 0.7;
  const truth = {};
  let eta = Array(n).fill(0);
  for (const name of names) {
    for (const [term, values] of termsOf(name, x[name])) {
      truth[term] = active.includes(name)
        ? (rng.pick([-1, 1]) * size) / (isFactor(x[name]) ? 0.45 : spread(values))
        : 0;
      eta = eta.map((value, i) => value + truth[term] * values[i]);
    }
  }
  const centre = mean(eta);
  const y = eta.map((value) => respond(family, value - centre, rng));

  const whole = rng.pick(names.filter((name) => !isFactor(x[name])));
  const [zy, zw] = [standardised(y), standardised(x[whole])];
  const base = Math.log(rate / (1 - rate)) * 1.15;
  const holed = mapColumns(x, (column, name) => {
    const [onY, onWhole] = [rng.pick([-0.7, 0.7]), rng.pick([-0.5, 0.5])];
    if (name === whole) return column;
    return column.map((value, i) => (rng.uniform() < logistic(base + onY * zy[i] + onWhole * zw[i]) ? null : value));
  });
  return { data: { y, ...holed }, complete: { y, ...x }, truth, active, width: mapColumns(x, () => 1) };
}
