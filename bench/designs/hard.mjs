// Ordinary tables that are hard to fit. Each takes a seed and returns an object of columns.
import { random } from "./simulate.mjs";

const times = (length, make) => Array.from({ length }, (_, k) => make(k));
const columnsOf = (rows) => Object.fromEntries(rows[0].map((_, j) => [`x${j + 1}`, rows.map((row) => row[j])]));

/** Items on five traits. `lost` says whether a row lacks a column. */
const items = (n, p, lost) => (seed) => {
  const rng = random(seed);
  const loadings = times(p, (j) => times(5, (k) => (k === j % 5 ? 0.7 : 0.15 * rng.normal())));
  return columnsOf(
    times(n, (i) => {
      const traits = times(5, rng.normal);
      const answer = (row) => row.reduce((sum, v, k) => sum + v * traits[k], 0.7 * rng.normal());
      return loadings.map((row, j) => (lost(rng, i, j) ? null : answer(row)));
    }),
  );
};
const atRate = (rate) => (rng) => rng.uniform() < rate;

/** Series whose curvature drifts, to four decimals. One in four starts late and has gaps. */
function smoothSeries(seed) {
  const rng = random(seed);
  return columnsOf(
    times(250, (i) => {
      let [level, slope, bend] = [60 + 10 * rng.normal(), 0.3 * rng.normal(), 0.01 * rng.normal()];
      const [start, gaps] = i % 4 ? [0, 0] : [rng.integer(0, 35), 0.4];
      return times(55, (year) => {
        bend += 0.002 * rng.normal();
        slope += bend;
        level += slope;
        return year < start || rng.uniform() < gaps ? null : Number(level.toFixed(4));
      });
    }),
  );
}

export const hardNetworks = {
  "30,000 rows of 100 items, 30% missing": items(30_000, 100, atRate(0.3)),
  "4,000 rows of 135 items, 80% missing": items(4000, 135, atRate(0.8)),
  "30,000 rows of 20 items, 30% missing": items(30_000, 20, atRate(0.3)),
  "10,000 rows of 60 items in three forms": items(10_000, 60, (_rng, i, j) => j % 4 === 1 + (i % 3)),
  "250 smooth series of 55 years": smoothSeries,
};
